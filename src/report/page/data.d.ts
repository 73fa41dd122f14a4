// The data that mod.rs puts into the page.

type Pair = [number, number];

interface Site {
  name: string;
  demand_kg: number;
  ready_s: number;
  due_s: number;
  service_s: number;
  pickup_kg?: number;
  further_windows_s?: Pair[];
  release_s?: number;
  setup_s?: number;
  position?: { lat: number; lon: number } | { x_km: number; y_km: number };
}

interface Box {
  left: number;
  right: number;
  top: number;
  bottom: number;
}

/** A leg's two nodes, its metres, the load on it, and the seconds for setup and for service or reloading at its end. */
type Way = [number, number, number, number, number, number];

/**
 * A route's index; its speeds as runs of [km/h, legs]; five numbers a leg: its departure and arrival in seconds, the
 * wait in tenths of a minute, and its energy and CO2 in thousandths; and the truck's energy, CO2, hours and cost,
 * followed by each leg's lateness in tenths of a minute if it has any.
 * Last comes its break, if it takes one.
 */
type Trip = [number, Pair[], number[], [number, number, number, number, ...number[]], Rest?];

/** The leg that ends in the break; then, in seconds, the break's start and end, and the start of service there. */
type Rest = [number, number, number, number];

interface Detail {
  /** The first depot, the customers, and the further depots. */
  nodes: Site[];
  customerCount: number;
  unserved: number[];
  /** The truck types that some plan uses; none where the settings have no fleet. */
  types: string[];
  hasReloads: boolean;
  hasBreak: boolean;
  hasSoftWindows: boolean;
  hasElectric: boolean;
  /** The table's other columns, and each node's cells in them. */
  ownHeadings: string[];
  ownCells: string[][];
  placesKm: Pair[];
  /** The longitudes and latitudes of the legs that are drawn along their roads, by "from-to". */
  roads?: Record<string, Pair[]>;
  isSchematic: boolean;
  speedRangeKmh: Pair;
  routes: { type: string | null; isElectric: boolean; ways: Way[] }[];
  plans: Trip[][];
  /** For each plan, the label and the title of each truck, unless they are numbered in order. */
  names: ([string, string][] | null)[];
}

interface Figures {
  co2Kg: number;
  hours: number;
  trucks: number;
  trucksByType: [string, number][];
  /** Fuel, wages, and fixed, distance and lateness costs. */
  costs: [number, number, number, number, number];
  totalCost: number;
  /** These are null where the file lacks the legs, or the fleet has no such truck. */
  distanceKm: number | null;
  litres: number | null;
  kwh: number | null;
  /** What its drivers must know. It is empty if that is nothing. */
  warnings: string;
}

interface Front {
  label: string;
  keptFor: string;
  points: Pair[];
  landmarks: [string, number][];
  figures?: Figures[];
  today?: Figures | null;
  /** Whether there is a plan of today that serves the same orders. */
  isLikeToday?: boolean;
  carbonPrice?: number;
  /** The few plans that differ enough to matter, and whether less CO2 is worth its price. */
  choices?: { verdict: string | null; plans: { plan: number; names: string; words: string }[] };
  /** For each plan, the orders that change their truck against the plan that the run started from. */
  changes?: string[];
  /** For each plan, one sentence and then any remarks on it. */
  headlines?: string[][];
  /** Each is a subject and a text. */
  unserved?: [string, string][];
  assumptions?: [string, string][];
  notes?: string[];
  detail?: Detail | null;
}

interface Axis {
  title: string;
  also: [string, number] | null;
}

interface View {
  showsObjectives: boolean;
  x: Axis;
  y: Axis;
  points: Pair[][];
  /** By front. */
  today: (Pair | null)[];
  /** Between a lower bound and the plans. */
  band: { name: string; fence: Pair[]; outline: Pair[]; corner: Pair } | null;
}

interface ReportData {
  title: string;
  opening: number;
  fronts: Front[];
  /** Whether a point is CO2 and total cost. If not, it is two costs that add up to the total. */
  tradesCo2: boolean;
  currency: string | null;
  views: View[];
  /** What a lower bound proves. */
  proof: string | null;
  indicators: { headings: string[]; rows: string[][]; legend: string };
  /** Why the fronts may not be comparable. */
  mismatches: string[];
  /** About the indicators. */
  warnings: string[];
  /** The address of a background map's tiles, with {z}, {x} and {y} in it. */
  tiles: string | null;
  credit: string | null;
  bySpeed: boolean;
  truckColours: string[];
  seriesColours: string[];
  speedColours: string[];
}

interface Choice {
  front: number;
  plan: number;
  view: number;
  /** The truck that is singled out on the map, if any. */
  truck: number | null;
}

interface Leg {
  from: number;
  to: number;
  metres: number;
  speedKmh: number;
  loadKg: number;
  /** In litres, or kWh for an electric truck. */
  energy: number;
  co2Kg: number;
  departS: number;
  arriveS: number;
  waitS: number;
  setupS: number;
  serviceS: number;
  lateMin: number;
  /** From 1. */
  trip: number;
  endsInReload: boolean;
  /** The start of service, or of a reload. */
  startS: number;
  breakS: Pair | null;
}

interface Truck {
  label: string;
  title: string;
  type: string | null;
  isElectric: boolean;
  legs: Leg[];
  energy: number;
  co2Kg: number;
  hours: number;
  totalCost: number;
}

/** The square that the whole globe is projected on. */
interface World {
  cornerKm: Pair;
  sideKm: number;
}

interface Ground {
  placesKm: Pair[];
  roadsKm: Map<string, Pair[]>;
  /** None unless the places are on the globe. */
  world: World | null;
}

/** What the map shows. */
interface Scene {
  detail: Detail;
  ground: Ground;
  trucks: Truck[];
  singled: number | null;
}

// A plan leg by leg, and the words and colours for its parts.

import { report } from "./dom.js";

const NO_DEADLINE_S = 1e9;
const NUMBERS_A_LEG = 5;

/**
 * The type, the legs and the totals of each truck.
 * @param {Detail} detail
 * @param {number} plan
 * @returns {Truck[]}
 */
export function trucksOf(detail, plan) {
  const { routes, plans } = detail;
  return plans[plan].map(([route, runs, numbers, [energy, co2Kg, hours, totalCost, ...lateTenthsMin], rest], place) => {
    const speedsKmh = runs.flatMap(([kmh, count]) => Array(count).fill(kmh));
    const { ways } = routes[route];
    const legs = ways.map(([from, to, metres, loadKg, setupS, serviceS], index) => {
      const [departS, arriveS, waitTenthsMin, energyThousandths, co2Grams] = numbers.slice(NUMBERS_A_LEG * index, NUMBERS_A_LEG * (index + 1));
      const waitS = 6 * waitTenthsMin;
      const endsInReload = isDepot(detail, to) && index + 1 < ways.length;
      const trip = 1 + ways.slice(0, index).filter(([, earlier]) => isDepot(detail, earlier)).length;
      /** @type {Leg} */
      const leg = {
        from, to, metres, speedKmh: speedsKmh[index], loadKg, energy: energyThousandths / 1000, co2Kg: co2Grams / 1000,
        departS, arriveS, waitS, setupS, serviceS, trip, endsInReload, lateMin: (lateTenthsMin[index] ?? 0) / 10,
        startS: arriveS + setupS + (endsInReload ? 0 : waitS), breakS: null,
      };
      if (rest?.[0] === index) Object.assign(leg, { breakS: [rest[1], rest[2]], startS: rest[3] });
      return leg;
    });
    const { type, isElectric } = routes[route];
    const [label, title] = detail.names[plan]?.[place] ?? [`${place + 1}`, `Truck ${place + 1}${type === null ? "" : ` (${type})`}`];
    return { label, title, type, isElectric, legs, energy, co2Kg, hours, totalCost };
  });
}

/**
 * @param {Detail} detail
 * @param {number} node
 */
export function isDepot(detail, node) {
  return node === 0 || node > detail.customerCount;
}

/** @param {Detail} detail */
export function depotsOf(detail) {
  return [...detail.nodes.keys()].filter((node) => isDepot(detail, node));
}

/**
 * The legs that end at a customer.
 * @param {Detail} detail
 * @param {Truck} truck
 */
export function ordersOf(detail, { legs }) {
  return legs.filter(({ to }) => !isDepot(detail, to));
}

/**
 * What a narrow list calls a truck: its number and its type, or else its name.
 * @param {Truck} truck
 */
export function shortName({ label, type }) {
  return /^\d+$/.test(label) && type !== null ? `${label} ${type}` : label;
}

/** @param {number} index */
export function truckColour(index) {
  return report.truckColours[index % report.truckColours.length];
}

/**
 * Equal for plans that have the same routes.
 * @param {Detail} detail
 * @param {number} plan
 */
export function routeSet(detail, plan) {
  return detail.plans[plan].map(([route]) => route).sort().join();
}

/**
 * @param {Detail} detail
 * @param {number} kmh
 */
export function speedColour({ speedRangeKmh: [slowest, fastest] }, kmh) {
  const colours = report.speedColours;
  const step = Math.floor(((kmh - slowest) / Math.max(fastest - slowest, 1e-9)) * colours.length);
  return colours[Math.min(Math.max(step, 0), colours.length - 1)];
}

/** @param {number} seconds */
export function clock(seconds) {
  const whole = Math.round(seconds);
  const parts = [Math.floor(whole / 3600), Math.floor(whole / 60) % 60, whole % 60];
  return parts.map((part) => String(part).padStart(2, "0")).join(":");
}

/** @param {number} seconds */
export function clockMinutes(seconds) {
  return clock(60 * Math.round(seconds / 60)).slice(0, -3);
}

/**
 * @param {Site} site
 * @returns {Pair[]}
 */
export function windowsOf({ ready_s, due_s, further_windows_s = [] }) {
  return [[ready_s, due_s], ...further_windows_s];
}

/**
 * A stop's windows in words. Empty if it has none.
 * @param {Site} site
 */
export function windowOf(site) {
  return windowsOf(site).map(([readyS, dueS]) => {
    if (dueS < NO_DEADLINE_S) return `${clockMinutes(readyS)}–${clockMinutes(dueS)}`;
    return readyS > 0 ? `from ${clockMinutes(readyS)}` : "";
  }).join(", ");
}

/**
 * A stop's cells in the table's other columns.
 * @param {Detail} detail
 * @param {number} node
 */
export function ownDetails({ ownHeadings, ownCells }, node) {
  return ownHeadings.flatMap((heading, at) => (ownCells[node][at] ? [`${heading}: ${ownCells[node][at]}`] : [])).join(" · ");
}

// Each truck's day: driving, waiting, service and the break, above the windows of its stops.

import { LEAST_DRAWN_WIDTH, extent, formatted, multiples, roundUp, svg, tooltip } from "./dom.js";
import { clockMinutes, depotsOf, isDepot, shortName, speedColour, windowOf, windowsOf } from "./plan.js";

const NAME_MARGIN = 12;
const NAME_LETTER_WIDTH = 6.5;
const MOST_NAME_LETTERS = 15;
const BAR_HEIGHT = 12;
const LANE_HEIGHT = 3;
/** The windows of a longer route share lanes. */
const MOST_LANES = 12;

/**
 * @param {Detail} detail
 * @param {Leg[]} legs
 * @param {(seconds: number) => number} x
 */
function day(detail, legs, x) {
  /** @type {(fromS: number, toS: number, attributes: Record<string, string>, words: string) => Element[]} */
  const bar = (fromS, toS, attributes, words) => {
    const shape = { ...attributes, x: x(fromS), y: 3, width: x(toS) - x(fromS), height: BAR_HEIGHT };
    return toS - fromS < 0.5 ? [] : [svg("rect", shape, tooltip(`${words}, ${clockMinutes(fromS)} to ${clockMinutes(toS)}`))];
  };
  return legs.flatMap(({ to, speedKmh, departS, arriveS, setupS, startS, serviceS, breakS, endsInReload }, index) => {
    const stop = detail.nodes[to];
    const driving = bar(departS, arriveS, { fill: speedColour(detail, speedKmh) }, `To ${stop.name} at ${formatted(speedKmh, 0)} km/h`);
    if (endsInReload) {
      const [loadedS, leavesS] = [startS + serviceS, legs[index + 1].departS];
      const reloading = bar(startS, loadedS, { class: "serving" }, `Reloading at ${stop.name}`);
      return [...driving, ...reloading, ...bar(loadedS, leavesS, { class: "waiting" }, "Waiting for a release")];
    }
    if (isDepot(detail, to)) return driving;
    const y = BAR_HEIGHT + 6 + LANE_HEIGHT * (index % MOST_LANES);
    const spans = windowsOf(stop).map(([readyS, dueS]) =>
      svg("line", { class: "window", x1: x(readyS), x2: x(dueS), y1: y, y2: y }, tooltip(`${stop.name}: ${windowOf(stop)}`)));
    const spells = [{ fromS: startS, toS: startS + serviceS, kind: "serving", words: `Serving ${stop.name}` }];
    if (setupS > 0) spells.unshift({ fromS: arriveS, toS: arriveS + setupS, kind: "serving", words: `Setting up at ${stop.name}` });
    if (breakS) spells.push({ fromS: breakS[0], toS: breakS[1], kind: "resting", words: `Break at ${stop.name}` });
    spells.sort((a, b) => a.fromS - b.fromS);
    const standing = spells.flatMap(({ fromS, toS, kind, words }, at) => [
      ...bar(at === 0 ? arriveS : spells[at - 1].toS, fromS, { class: "waiting" }, `Waiting at ${stop.name}`),
      ...bar(fromS, toS, { class: kind }, words),
    ]);
    return [
      ...driving,
      ...standing,
      ...(windowOf(stop) ? spans : []),
      svg("circle", { class: "service-start", cx: x(startS), cy: y, r: 1.5 }),
    ];
  });
}

/**
 * @param {HTMLElement} ruler
 * @param {HTMLElement} holder
 * @param {Detail} detail
 * @param {Truck[]} trucks
 * @param {number | null} singled
 * @param {(truck: number, words: string) => void} single
 */
export function drawTimeline(ruler, holder, detail, trucks, singled, single) {
  const width = Math.max(ruler.clientWidth - 16, LEAST_DRAWN_WIDTH);
  const nameLetters = Math.min(Math.max(...trucks.map((truck) => shortName(truck).length)), MOST_NAME_LETTERS);
  const labelWidth = NAME_MARGIN + NAME_LETTER_WIDTH * nameLetters;
  const allLegs = trucks.flatMap(({ legs }) => legs);
  const [, lastS] = extent(allLegs.flatMap(({ to, startS, breakS }) => [startS + detail.nodes[to].service_s, ...(breakS ?? [])]));
  // The depots' hours keep the scale still from plan to plan, unless they dwarf the work.
  const depots = depotsOf(detail).map((node) => detail.nodes[node]);
  const [opensS, closesS] = extent(depots.flatMap((depot) => [depot.ready_s, depot.due_s]));
  const [firstS] = extent(allLegs.map((leg) => leg.departS));
  const fromS = Math.max(opensS, firstS - 3600);
  const toS = Math.max(closesS - fromS < 2.5 * (lastS - fromS) ? closesS : lastS, fromS + 60);
  /** @param {number} seconds */
  const x = (seconds) => labelWidth + (width - labelWidth - 4) * Math.min(Math.max((seconds - fromS) / (toS - fromS), 0), 1);
  const roughS = ((toS - fromS) * 60) / width;
  const marks = multiples([fromS, toS], [300, 900, 1800].find((step) => step >= roughS) ?? 3600 * roundUp(Math.max(roughS / 3600, 1)));
  const times = marks.map((seconds) => svg("text", { x: x(seconds), y: 12, "text-anchor": "middle" }, [clockMinutes(seconds)]));
  ruler.replaceChildren(svg("svg", { width: width + 16, height: 16 }, times));
  let height = 0;
  const rows = trucks.map(({ title, legs }, truck) => {
    const rowHeight = BAR_HEIGHT + 9 + LANE_HEIGHT * Math.min(legs.filter(({ to }) => !isDepot(detail, to)).length, MOST_LANES);
    const label = [[...shortName(trucks[truck])].slice(0, nameLetters).join(""), ...tooltip(title)];
    const ground = svg("rect", { class: singled === truck ? "day singled" : "day", width, height: rowHeight }, tooltip(title));
    const row = svg("g", { transform: `translate(0 ${height})` }, [ground, svg("text", { x: 2, y: 13 }, label), ...day(detail, legs, x)]);
    row.addEventListener("click", ({ target }) => {
      // A finger gets no tooltip, so a tap shows the same words.
      single(truck, /** @type {Element} */ (target).querySelector("title")?.textContent ?? "");
    });
    height += rowHeight;
    return row;
  });
  const grid = marks.map((seconds) => svg("line", { class: "grid", x1: x(seconds), x2: x(seconds), y1: 0, y2: height }));
  holder.replaceChildren(svg("svg", { width, height, role: "img", "aria-label": "Timeline of each truck" }, [...grid, ...rows]));
}

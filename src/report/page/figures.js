// The chosen plan's figures beside today's or the cheapest plan's, and what a carbon price would choose.

import { formatted, indexOfLeast, report, roundUp, signed, tableRows } from "./dom.js";

/**
 * @param {Front} front
 * @param {number} plan
 */
function totalCost(front, plan) {
  const [first, second] = front.points[plan];
  return report.tradesCo2 ? second : first + second;
}

/** @param {number} amount */
function money(amount) {
  return report.currency ? `${formatted(amount, 2)} ${report.currency}` : formatted(amount, 2);
}

/** @typedef {[string, number, (plan: Figures) => number]} Measure A row's name, its decimals, and its value in a plan. */

/**
 * @param {Figures[]} figures
 * @returns {Measure[]}
 */
function fileMeasures(figures) {
  const types = [...new Set(figures.flatMap(({ trucksByType }) => trucksByType.map(([type]) => type)))].sort();
  const costs = ["Fuel cost", "Driver cost", "Fixed cost", "Distance cost", "Lateness cost"];
  /** @type {(type: string) => Measure} */
  const ofType = (type) => [`– ${type}`, 0, (plan) => new Map(plan.trucksByType).get(type) ?? 0];
  /** @type {(name: string, part: number) => Measure} */
  const ofCost = (name, part) => [name, 2, (plan) => plan.costs[part]];
  return [
    ["CO₂ (kg)", 1, (plan) => plan.co2Kg],
    ["Hours worked", 2, (plan) => plan.hours],
    ["Trucks", 0, (plan) => plan.trucks],
    ...types.map(ofType),
    ...costs.map(ofCost).filter(([, , cost], part) => part < 2 || figures.some((plan) => cost(plan) > 0)),
    ["Total cost", 2, (plan) => plan.totalCost],
  ];
}

/** @typedef {[string, number, number[]]} Comparison A row's name, its decimals, and its value in both plans. */

/**
 * For a front that is only two columns of numbers.
 * @param {Front} front
 * @param {number[]} plans
 * @returns {Comparison[]}
 */
function pointComparisons(front, plans) {
  const { x, y } = /** @type {View} */ (report.views.find((view) => view.showsObjectives));
  const names = report.tradesCo2 ? [x.title] : [x, y].map(({ title }) => title.split(" (")[0]);
  /** @type {(name: string, axis: number) => Comparison} */
  const ofAxis = (name, axis) => [name, report.tradesCo2 ? 1 : 2, plans.map((plan) => front.points[plan][axis])];
  return [...names.map(ofAxis), ["Total cost", 2, plans.map((plan) => totalCost(front, plan))]];
}

/** @param {Front} front */
function cheapestPlan(front) {
  return indexOfLeast(front.points.map((_, plan) => totalCost(front, plan)));
}

/**
 * What a plan is measured against. Today's plan is that only if it serves the same orders.
 * @param {Front} front
 */
export function yardstick(front) {
  return front.isLikeToday && front.today ? { name: "Today", figures: front.today } : { name: "Cheapest", figures: front.figures?.[cheapestPlan(front)] };
}

/** @param {Choice} choice */
export function figureRows({ front: index, plan }) {
  const front = report.fronts[index];
  const [{ figures }, base, cheapest] = [front, yardstick(front), cheapestPlan(front)];
  const pair = figures && base.figures ? [figures[plan], base.figures] : [];
  /** @type {Comparison[]} */
  const comparisons = figures
    ? fileMeasures([...figures, ...pair]).map(([name, decimals, value]) => [name, decimals, pair.map(value)])
    : pointComparisons(front, [plan, cheapest]);
  for (const view of report.views.filter(({ y }) => /^(Longest|Criterion)/.test(y.title))) {
    const [own, other] = [view.points[index][plan], front.isLikeToday ? view.today[index] : view.points[index][cheapest]];
    if (own) comparisons.push([view.y.title.split(" of ")[0], 2, other ? [own[1], other[1]] : [own[1]]]);
  }
  const rows = comparisons.map(([name, decimals, [own, other]]) =>
    [name, formatted(own, decimals), ...(other === undefined ? ["", ""] : [formatted(other, decimals), signed(own - other, decimals)])]);
  return tableRows(["", "This plan", base.name, "Change"], rows);
}

/**
 * @param {Front} front
 * @param {number} plan
 */
export function verdict(front, plan) {
  const cheapest = cheapestPlan(front);
  const extra = totalCost(front, plan) - totalCost(front, cheapest);
  if (plan === cheapest) return "This is the cheapest plan.";
  if (!front.figures) return `It costs ${money(extra)} more than the cheapest plan.`;
  const savedKg = front.figures[cheapest].co2Kg - front.figures[plan].co2Kg;
  if (savedKg <= 0) return "It saves no CO₂ against the cheapest plan.";
  return `Against the cheapest plan, each tonne of CO₂ saved costs ${money((extra / savedKg) * 1000)}.`;
}

/**
 * @param {Front} front
 * @param {number} perTonne
 */
export function bestAtPrice(front, perTonne) {
  return indexOfLeast(front.points.map((_, plan) => totalCost(front, plan) + (perTonne * (front.figures?.[plan].co2Kg ?? 0)) / 1000));
}

/**
 * The slider's top: about four times what the fuel behind a tonne of CO2 costs, which reaches the flat end of a front.
 * A change of trucks can cost far more than fuel, so there the greenest plan's price of a tonne counts too.
 * @param {Front} front
 */
export function highestPrice(front) {
  const { figures } = front;
  if (!figures) return 1000;
  const cheapest = cheapestPlan(front);
  const savedKg = figures[cheapest].co2Kg - figures[0].co2Kg;
  const ofTrucks = report.tradesCo2 && savedKg > 0 ? (totalCost(front, 0) - totalCost(front, cheapest)) / savedKg : 0;
  const ofFuel = figures[0].co2Kg > 0 ? figures[0].costs[0] / figures[0].co2Kg : 0;
  const perTonne = Math.max(1000 * ofFuel, 1000 * ofTrucks, front.carbonPrice ?? 0);
  return perTonne > 0 && Number.isFinite(perTonne) ? roundUp(3.5 * perTonne) : 1000;
}

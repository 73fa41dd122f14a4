// What a manager reads first: the sentence, the totals, what is left out and what was assumed.

import { byId, formatted, html, report, signed } from "./dom.js";
import { yardstick } from "./figures.js";

/** @type {[string, number, (plan: Figures) => number | null][]} Each total's name, its decimals and its value. */
const TOTALS = [
  [report.currency ? `Cost, ${report.currency}` : "Cost", 2, (plan) => plan.totalCost],
  ["CO₂, kg", 1, (plan) => plan.co2Kg],
  ["Kilometres", 0, (plan) => plan.distanceKm],
  ["Litres", 1, (plan) => plan.litres],
  ["kWh", 1, (plan) => plan.kwh],
  ["Hours worked", 1, (plan) => plan.hours],
  ["Trucks", 0, (plan) => plan.trucks],
];

/**
 * @param {Front} front
 * @param {number} plan
 */
function totalTiles(front, plan) {
  const [own, base] = [front.figures?.[plan], yardstick(front)];
  if (!own) return [];
  return TOTALS.flatMap(([name, decimals, value]) => {
    const [amount, before] = [value(own), base.figures && base.figures !== own ? value(base.figures) : null];
    if (amount === null) return [];
    const change = before === null ? [] : [html("dd", { class: "hint" }, [`${signed(amount - before, decimals)} against ${base.name.toLowerCase()}`])];
    return [html("div", {}, [html("dt", {}, [name]), html("dd", {}, [formatted(amount, decimals)]), ...change])];
  });
}

/**
 * @param {string} section
 * @param {string} list
 * @param {[string, string][]} facts
 */
function listFacts(section, list, facts) {
  byId(section).hidden = facts.length === 0;
  byId(list).replaceChildren(...facts.flatMap(([subject, text]) => [html("dt", {}, [subject]), html("dd", {}, [text])]));
}

/**
 * @param {Front} front
 * @param {number} plan
 */
export function showOverview(front, plan) {
  const { unserved = [], assumptions = [] } = front;
  const [sentence, ...remarks] = front.headlines?.[plan] ?? ["This file holds only two figures for each plan, and no routes."];
  byId("headline").textContent = sentence;
  byId("remarks").textContent = remarks.join(" ");
  const leftOut = html("a", { href: "#left-out" }, [`${unserved.length} order${unserved.length === 1 ? " is" : "s are"} not served.`]);
  const alerts = [unserved.length > 0 ? leftOut : "", front.figures?.[plan].warnings ?? "", ...report.mismatches];
  byId("alerts").replaceChildren(...alerts.filter(Boolean).map((alert) => html("li", {}, [alert])));
  const changes = front.changes?.[plan];
  byId("changes").textContent = changes === undefined ? "" : `Against the start: ${changes || "no order changes its truck"}.`;
  byId("totals").replaceChildren(...totalTiles(front, plan));
  listFacts("left-out", "unserved", unserved);
  listFacts("assumed", "assumptions", assumptions);
}

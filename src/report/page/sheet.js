// The drivers' sheet as CSV, for the plan on show.

import { clock, isDepot, trucksOf } from "./plan.js";

/**
 * A name as a CSV cell that no spreadsheet takes for a formula.
 * @param {string} text
 */
function textCell(text) {
  return /^([\t\r]|\s*[=+\-@])/.test(text) ? `'${text}` : text;
}

/**
 * Where the list separator is a semicolon, one inside a name would start a new cell, so all text is then quoted.
 * @param {string[][]} rows
 */
function csv(rows) {
  const hasSeparators = rows.flat().some((cell) => /[;\t]/.test(cell));
  /** @param {string} cell */
  const needsQuotes = (cell) => (hasSeparators ? !/^(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(cell) : /[",\r\n]/.test(cell));
  return rows.map((row) => `${row.map((cell) => (needsQuotes(cell) ? `"${cell.replaceAll('"', '""')}"` : cell)).join(",")}\n`).join("");
}

/**
 * The same sheet as `greenfront pick --out` writes.
 * @param {Detail} detail
 * @param {number} plan
 */
export function driversSheet(detail, plan) {
  const { nodes, hasBreak, hasElectric, hasReloads, hasSoftWindows } = detail;
  const [hasSetups, hasPickups] = [nodes.some((node) => node.setup_s), nodes.some((node) => node.pickup_kg)];
  const hasTypes = detail.types.length > 0;
  const rows = trucksOf(detail, plan).flatMap(({ label, type, isElectric, legs }) =>
    legs.map((leg, index) => [
      textCell(label), index + 1, textCell(nodes[leg.from].name), textCell(nodes[leg.to].name), isDepot(detail, leg.to) ? 0 : leg.to,
      clock(leg.departS), (leg.metres / 1000).toFixed(2), leg.speedKmh.toFixed(2), leg.loadKg.toFixed(1), clock(leg.arriveS),
      (leg.waitS / 60).toFixed(1), (leg.serviceS / 60).toFixed(1), nodes[leg.to].demand_kg.toFixed(1),
      ...(hasTypes ? [textCell(type ?? "")] : []),
      ...(hasBreak ? (leg.breakS?.map(clock) ?? ["", ""]) : []),
      isElectric ? "" : leg.energy.toFixed(3),
      ...(hasElectric ? [isElectric ? leg.energy.toFixed(3) : ""] : []),
      leg.co2Kg.toFixed(3),
      ...(hasReloads ? [leg.trip] : []),
      ...(hasSetups ? [(leg.setupS / 60).toFixed(1)] : []),
      ...(hasPickups ? [(nodes[leg.to].pickup_kg ?? 0).toFixed(1)] : []),
      ...(hasSoftWindows ? [leg.lateMin.toFixed(1)] : []),
    ].map(String)));
  const headings = [
    ..."truck,leg,from,to,customer,depart,distance_km,speed_kmh,load_kg,arrival,wait_min,service_min,deliver_kg".split(","),
    ...(hasTypes ? ["type"] : []),
    ...(hasBreak ? ["break_start", "break_end"] : []),
    "litres",
    ...(hasElectric ? ["kwh"] : []),
    "co2_kg",
    ...(hasReloads ? ["trip"] : []),
    ...(hasSetups ? ["setup_min"] : []),
    ...(hasPickups ? ["collect_kg"] : []),
    ...(hasSoftWindows ? ["late_min"] : []),
  ];
  const text = csv([headings, ...rows]);
  // Excel takes a file for UTF-8 only if it is marked.
  return /\P{ASCII}/u.test(text) ? `\ufeff${text}` : text;
}

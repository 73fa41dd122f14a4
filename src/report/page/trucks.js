// Each truck's totals, and the stops of the one that is chosen.

import { byId, formatted, html, report, tableRows } from "./dom.js";
import { clockMinutes, isDepot, ordersOf, ownDetails, shortName, truckColour, windowOf } from "./plan.js";

/**
 * @param {Detail} detail
 * @param {Truck[]} trucks
 * @param {(truck: number) => void} choose
 */
export function listTrucks(detail, trucks, choose) {
  const rows = trucks.map((truck, index) => {
    const swatch = html("i", { style: `background: ${truckColour(index)}` });
    const [km, unit] = [truck.legs.reduce((metres, leg) => metres + leg.metres, 0) / 1000, truck.isElectric ? "kWh" : "l"];
    const consumption = km > 0 ? [html("small", {}, [`${formatted((100 * truck.energy) / km, 1)}/100 km`])] : [];
    return [
      html("button", { type: "button", "aria-label": truck.title }, [swatch, shortName(truck)]),
      `${ordersOf(detail, truck).length}`,
      formatted(km, 0),
      html("span", {}, [`${formatted(truck.energy, 1)} ${unit}`, ...consumption]),
      formatted(truck.co2Kg, 1),
      formatted(truck.hours, 1),
      formatted(truck.totalCost, 0),
    ];
  });
  const [top, ...body] = tableRows(["Truck", "Stops", "km", "Fuel", "CO₂ kg", "Hours", report.currency ?? "Cost"], rows);
  body.forEach((row, index) => row.addEventListener("click", () => choose(index)));
  byId("trucks").replaceChildren(top, ...body);
}

/**
 * @param {Detail} detail
 * @param {Truck} truck
 */
function stopRows(detail, { legs }) {
  /** @type {(node: number, number: string, remarks: string[]) => HTMLElement} */
  const place = (node, number, remarks) =>
    html("span", {}, [number + detail.nodes[node].name, ...remarks.filter(Boolean).map((remark) => html("small", {}, [remark]))]);
  const rows = legs.map(({ to, arriveS, breakS, trip, endsInReload, lateMin }, index) => {
    const next = legs[index + 1];
    const reload = endsInReload ? `Reloads ${formatted(next.loadKg, 0)} kg for trip ${trip + 1}, leaves ${clockMinutes(next.departS)}` : "";
    if (isDepot(detail, to)) return [place(to, "", [reload]), "", clockMinutes(arriveS), ""];
    const pickupKg = detail.nodes[to].pickup_kg;
    const remarks = [
      ownDetails(detail, to),
      lateMin > 0 ? `Late by ${Math.ceil(lateMin)} min` : "",
      pickupKg ? `Collects ${formatted(pickupKg, 0)} kg` : "",
      breakS ? `Break ${breakS.map(clockMinutes).join("–")}` : "",
    ];
    return [place(to, `${index + 2 - trip}. `, remarks), windowOf(detail.nodes[to]), clockMinutes(arriveS), formatted(detail.nodes[to].demand_kg, 0)];
  });
  const start = [place(legs[0].from, "", [`Leaves ${clockMinutes(legs[0].departS)}`]), "", "", ""];
  return tableRows(["Stop", "Window", "Arrives", "kg"], [start, ...rows]);
}

/**
 * Scrolls the list of trucks, but not the page.
 * @param {HTMLElement} row
 */
function revealRow({ offsetTop, offsetHeight }) {
  const list = /** @type {HTMLElement} */ (byId("trucks").parentElement);
  list.scrollTop = Math.min(Math.max(list.scrollTop, offsetTop + offsetHeight - list.clientHeight), offsetTop - offsetHeight);
}

/**
 * The list of trucks is only marked, so that the focus stays on its button.
 * @param {Detail} detail
 * @param {Truck[]} trucks
 * @param {number | null} singled
 */
export function listStops(detail, trucks, singled) {
  byId("trucks").querySelectorAll("button").forEach((button, truck) => button.setAttribute("aria-pressed", `${truck === singled}`));
  byId("fleet").classList.toggle("has-choice", singled !== null);
  byId("stops-heading").textContent = singled === null ? "Choose a truck to see its stops." : `Stops of ${trucks[singled].title}`;
  byId("stops").replaceChildren(...(singled === null ? [] : stopRows(detail, trucks[singled])));
  if (singled !== null) revealRow(byId("trucks").querySelectorAll("tr")[singled + 1]);
}

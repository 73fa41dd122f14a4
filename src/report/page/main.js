// The page's one piece of state, and the controls that change it.

import { SHAPE_GLYPHS, drawChart } from "./chart.js";
import { byId, formatted, html, inputById, report, tableRows } from "./dom.js";
import { bestAtPrice, figureRows, highestPrice, verdict } from "./figures.js";
import { drawMap, frameChoice, startMap } from "./map.js";
import { showOverview } from "./overview.js";
import { trucksOf } from "./plan.js";
import { driversSheet } from "./sheet.js";
import { drawTimeline } from "./timeline.js";
import { listStops, listTrucks } from "./trucks.js";

/** @type {Choice} */
const current = { front: 0, plan: report.opening, view: 0, truck: null };
const slider = inputById("price");
const viewMenu = /** @type {HTMLSelectElement} */ (byId("view"));

/**
 * @param {number} front
 * @param {number} plan
 */
function select(front, plan) {
  Object.assign(current, { front, plan: Math.min(Math.max(plan, 0), report.fronts[front].points.length - 1), truck: null });
  render();
}

/**
 * @param {number | null} truck
 * @param {string} words What was tapped on the timeline.
 */
function singleOut(truck, words = "") {
  current.truck = truck;
  drawRoutes();
  byId("timeline-info").textContent = words;
}

/**
 * Choosing it again lets it go.
 * @param {number} truck
 */
function toggleTruck(truck) {
  singleOut(current.truck === truck ? null : truck);
  frameChoice();
}

/**
 * @param {(Node | string)[]} content
 * @param {() => void} onPress
 */
function button(content, onPress) {
  const element = html("button", { type: "button" }, content);
  element.addEventListener("click", onPress);
  return element;
}

/**
 * The buttons are made anew only for another front, so that the focus stays on the one that was pressed.
 * @param {Front} front
 */
function renderChoices(front) {
  const [holder, choices] = [byId("choices"), front.choices?.plans ?? []];
  byId("worth").textContent = front.choices?.verdict ?? "";
  if (holder.dataset.front !== `${current.front}`) {
    holder.dataset.front = `${current.front}`;
    const cards = choices.map(({ plan, names, words }) =>
      button([html("strong", {}, [`Plan ${plan}${names && `: ${names}`}`]), html("small", {}, [words])], () => select(current.front, plan)));
    holder.replaceChildren(...(cards.length > 1 ? cards : []));
  }
  [...holder.children].forEach((card, index) => card.setAttribute("aria-pressed", `${choices[index].plan === current.plan}`));
}

function renderControls() {
  const front = report.fronts[current.front];
  const count = front.points.length;
  const size = front.detail ? `${formatted(front.detail.customerCount, 0)} customer${front.detail.customerCount === 1 ? "" : "s"}. ` : "";
  byId("about").textContent = `${size}${count} plan${count === 1 ? "" : "s"} from ${front.label}, kept under ${front.keptFor}.`;
  byId("notes").replaceChildren(...[...report.warnings, ...(front.notes ?? [])].map((note) => html("li", {}, [note])));
  [...byId("fronts").children].forEach((chip, index) => chip.setAttribute("aria-pressed", `${index === current.front}`));
  [...byId("landmarks").children].forEach((chip, index) => {
    chip.setAttribute("aria-pressed", `${front.landmarks[index]?.[1] === current.plan}`);
    chip.toggleAttribute("disabled", index >= front.landmarks.length);
  });
  renderChoices(front);
  byId("shortcuts").hidden = count === 1;
  byId("previous").toggleAttribute("disabled", current.plan === 0);
  byId("next").toggleAttribute("disabled", current.plan === count - 1);
  byId("chart").setAttribute("aria-valuemax", `${count - 1}`);
  byId("chart").setAttribute("aria-valuenow", `${current.plan}`);
  byId("pricing").hidden = !front.figures;
  slider.max = `${highestPrice(front)}`;
  slider.step = `${highestPrice(front) / 400}`;
  byId("price-shown").textContent = [slider.value, report.currency, "a tonne"].filter(Boolean).join(" ");
}

function drawRoutes() {
  const { detail } = report.fronts[current.front];
  if (!detail) return;
  const trucks = trucksOf(detail, current.plan);
  listStops(detail, trucks, current.truck);
  drawMap(detail, trucks, current.truck);
  drawTimeline(byId("clock"), byId("timeline"), detail, trucks, current.truck, singleOut);
}

function draw() {
  drawRoutes();
  drawChart(byId("chart"), current, select);
}

/** What stands above the chart changes its height from plan to plan, and must not move the chart under the hand. */
function render() {
  const [front, chartTop] = [report.fronts[current.front], byId("chart").getBoundingClientRect().top];
  const isAtChart = byId("headline").getBoundingClientRect().bottom < 0 && chartTop < window.innerHeight;
  const { detail } = front;
  renderControls();
  showOverview(front, current.plan);
  byId("plan-name").textContent = `Plan ${current.plan}`;
  byId("figures").replaceChildren(...figureRows(current));
  byId("verdict").textContent = verdict(front, current.plan);
  byId("timeline-info").textContent = "";
  for (const id of ["routes", "days"]) byId(id).hidden = !detail;
  byId("break-key").hidden = !detail?.hasBreak;
  if (detail) listTrucks(detail, trucksOf(detail, current.plan), toggleTruck);
  draw();
  if (isAtChart) window.scrollBy(0, byId("chart").getBoundingClientRect().top - chartTop);
}

function downloadSheet() {
  const { detail } = report.fronts[current.front];
  if (!detail) return;
  const address = URL.createObjectURL(new Blob([driversSheet(detail, current.plan)], { type: "text/csv" }));
  html("a", { href: address, download: `plan-${current.plan}.csv` }).click();
  setTimeout(() => URL.revokeObjectURL(address), 60000);
}

/** @param {KeyboardEvent} event */
function onKey(event) {
  const isOnChart = event.target === byId("chart");
  /** @type {Record<string, number>} */
  const steps = { ArrowLeft: -1, ArrowRight: 1, ...(isOnChart && { ArrowUp: -1, ArrowDown: 1, Home: -Infinity, End: Infinity }) };
  const isTaken = event.defaultPrevented || event.target instanceof HTMLInputElement || event.target === viewMenu;
  if (!(event.key in steps) || isTaken || event.altKey || event.metaKey) return;
  event.preventDefault();
  select(current.front, current.plan + steps[event.key]);
}

function start() {
  const chips = report.fronts.map((front, index) => {
    const glyph = html("span", { style: `color: ${report.seriesColours[index % report.seriesColours.length]}` }, [SHAPE_GLYPHS[index % SHAPE_GLYPHS.length]]);
    return button([glyph, ` ${front.label}`], () => select(index, bestAtPrice(front, Number(slider.value))));
  });
  byId("fronts").replaceChildren(...(chips.length > 1 ? chips : []));
  byId("landmarks").replaceChildren(...report.fronts[0].landmarks.map(([name], index) =>
    button([name], () => select(current.front, report.fronts[current.front].landmarks[index][1]))));
  viewMenu.replaceChildren(...report.views.map((view, index) => html("option", { value: index }, [view.y.title.split(" (")[0]])));
  byId("proof").textContent = report.proof;
  byId("indicators").replaceChildren(...tableRows(report.indicators.headings, report.indicators.rows));
  byId("indicators-legend").textContent = report.indicators.legend;
  byId("previous").addEventListener("click", () => select(current.front, current.plan - 1));
  byId("next").addEventListener("click", () => select(current.front, current.plan + 1));
  byId("download").addEventListener("click", downloadSheet);
  slider.addEventListener("input", () => select(current.front, bestAtPrice(report.fronts[current.front], Number(slider.value))));
  viewMenu.addEventListener("change", () => {
    current.view = Number(viewMenu.value);
    render();
  });
  document.addEventListener("keydown", onKey);
  window.addEventListener("resize", draw);
  startMap(singleOut);
  render();
}

start();

// A plan's routes on a map that zooms and pans.

import { Camera, boundsOf } from "./camera.js";
import { byId, extent, formatted, html, inputById, report, svg } from "./dom.js";
import { ZOOM_STEP, followGestures } from "./gestures.js";
import { drawMarks } from "./marks.js";
import { speedColour, truckColour } from "./plan.js";
import { pointedAt } from "./pointing.js";
import { courseKm, groundOf } from "./projection.js";
import { drawTiles, startTiles } from "./tiles.js";

/** With more places than this, lines are drawn thin. */
const MOST_WITH_THICK_LINES = 300;

const mapCamera = new Camera();
const mapLayers = { tiles: svg("g", { class: "tiles" }), legs: svg("g", { class: "legs" }), marks: svg("g", {}) };
const speedSwitch = inputById("by-speed");
/** @type {Scene | null} */
let mapScene = null;

/** Legs are drawn once, in kilometres, so a move only has to transform them. */
function drawView() {
  if (!mapScene) return;
  const [x, y] = mapCamera.spot([0, 0]);
  mapLayers.legs.setAttribute("transform", `translate(${x} ${y}) scale(${mapCamera.pxPerKm})`);
  drawTiles(mapLayers.tiles, mapScene.ground.world, mapCamera);
  drawMarks(mapLayers.marks, mapScene, mapCamera);
  byId("map").classList.toggle("zoomed", !mapCamera.showsAll);
}

/** @param {Scene} scene */
function drawLegs({ detail, ground, trucks, singled }) {
  const routes = trucks.map(({ legs }, truck) => {
    const lines = legs.map((leg) => {
      const points = courseKm(ground, leg).map((place) => place.map((km) => km.toFixed(4))).join(" ");
      return svg("polyline", { points, stroke: speedSwitch.checked ? speedColour(detail, leg.speedKmh) : truckColour(truck) });
    });
    const width = truck === singled ? 4 : detail.nodes.length > MOST_WITH_THICK_LINES ? 1.2 : 2.6;
    return svg("g", { class: singled !== null && singled !== truck ? "faded" : "", "stroke-width": width, "data-truck": truck + 1 }, lines);
  });
  mapLayers.legs.replaceChildren(...routes.filter((_, truck) => truck !== singled), ...routes.filter((_, truck) => truck === singled));
}

/** @param {Scene} scene */
function mapKey({ detail, ground, trucks }) {
  const [slowest, fastest] = detail.speedRangeKmh.map((kmh) => formatted(kmh, 0));
  const swatches = report.speedColours.map((colour) => html("i", { style: `background: ${colour}` }));
  const [least, most] = extent(trucks.flatMap(({ legs }) => legs.map(({ from, to }) => Number(ground.roadsKm.has(`${from}-${to}`)))));
  const lines = ["Legs are drawn as straight lines.", "Legs follow their roads, where the router had one.", "Legs follow their roads."][least + most];
  return [
    ...(speedSwitch.checked ? [`${slowest} `, ...swatches, ` ${fastest} km/h. `] : []),
    detail.isSchematic ? "The map is schematic: places are laid out from their distances." : lines,
    ` A square is a depot${detail.unserved.length > 0 ? ", and a ring an order that is not served" : ""}. Zoom in for more names. `,
    report.credit ?? "",
  ];
}

/** @param {string | undefined} words */
function showOnMap(words) {
  byId("map-info").hidden = !words;
  byId("map-info").textContent = words ?? "";
}

/**
 * The view stays as it is from plan to plan.
 * @param {Detail} detail
 * @param {Truck[]} trucks
 * @param {number | null} singled
 */
export function drawMap(detail, trucks, singled) {
  const known = mapScene?.detail === detail ? mapScene.ground : null;
  const [ground, { clientWidth, clientHeight }] = [known ?? groundOf(detail), byId("map")];
  const mustFit = !known || (mapCamera.showsAll && `${mapCamera.sizePx}` !== `${[clientWidth, clientHeight]}`);
  mapScene = { detail, ground, trucks, singled };
  mapCamera.sizePx = [clientWidth, clientHeight];
  if (!known) mapCamera.boundsKm = boundsOf([...ground.placesKm, ...[...ground.roadsKm.values()].flat()]);
  if (mustFit) mapCamera.fit();
  showOnMap(undefined);
  byId("map-key").replaceChildren(...mapKey(mapScene));
  drawLegs(mapScene);
  drawView();
}

/** Brings the chosen truck's route into view, or else the whole day. */
export function frameChoice() {
  if (!mapScene) return;
  const { ground, trucks, singled } = mapScene;
  mapCamera.fit(singled === null ? undefined : boundsOf(trucks[singled].legs.flatMap((leg) => courseKm(ground, leg))));
  drawView();
}

/** @param {(truck: number | null) => void} single */
export function startMap(single) {
  byId("map").append(svg("svg", { width: "100%", height: "100%", "aria-hidden": "true" }, Object.values(mapLayers)));
  let frameRequest = 0;
  followGestures(byId("map"), mapCamera, {
    moved() {
      cancelAnimationFrame(frameRequest);
      frameRequest = requestAnimationFrame(drawView);
    },
    hovered: (spot) => showOnMap(spot && mapScene ? pointedAt(mapScene, mapCamera, spot)?.words : undefined),
    tapped(spot) {
      const found = mapScene && pointedAt(mapScene, mapCamera, spot);
      single(found?.truck ?? null);
      showOnMap(found?.words);
    },
  });
  const moves = { "zoom-in": () => mapCamera.zoom(ZOOM_STEP), "zoom-out": () => mapCamera.zoom(1 / ZOOM_STEP), "zoom-all": () => mapCamera.fit() };
  for (const [id, move] of Object.entries(moves)) {
    byId(id).addEventListener("click", () => {
      move();
      drawView();
    });
  }
  speedSwitch.checked = report.bySpeed;
  speedSwitch.addEventListener("change", () => mapScene && drawMap(mapScene.detail, mapScene.trucks, mapScene.singled));
  startTiles(drawView);
}

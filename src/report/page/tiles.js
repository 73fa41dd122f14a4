// The background map. Nothing is asked for until the reader turns its switch on, and then only of the server it names.

import { byId, inputById, report, svg } from "./dom.js";

const TILE_PX = 256;
const DEEPEST_TILE_LEVEL = 19;

const [tileSwitch, tileAddress] = [inputById("tiles"), inputById("tiles-url")];
/** @type {Map<string, SVGElement>} The tiles in view, by level, column and row. */
let shownTiles = new Map();

/** None unless the address is that of a tile server. */
function tileHost() {
  const address = tileAddress.value.trim();
  if (!/^https?:\/\//i.test(address) || !["{z}", "{x}", "{y}"].every((part) => address.includes(part))) return null;
  try {
    return new URL(address).host;
  } catch {
    return null;
  }
}

function describeSwitch(trouble = "") {
  const [host, lacksKey] = [tileHost(), tileAddress.value.includes("{key}")];
  tileSwitch.disabled = host === null || lacksKey;
  const wanted = host ? "type your key in place of {key}" : "name a tile server";
  byId("tiles-source").textContent = tileSwitch.disabled ? `Background map: ${wanted}` : `Background map, loaded from ${host}${trouble}${terms(host ?? "")}`;
}

/**
 * OpenStreetMap's own servers demand credit, and refuse a page on disk, which sends no referrer.
 * @param {string} host
 */
function terms(host) {
  if (!/(^|\.)(openstreetmap|osm)\.org$/.test(host)) return "";
  const hint = location.protocol === "file:" ? ". That server answers only a page that is opened from a web server" : "";
  return `. © OpenStreetMap contributors (openstreetmap.org/copyright)${hint}`;
}

/** @param {() => void} redraw */
export function startTiles(redraw) {
  tileAddress.value = report.tiles ?? "";
  describeSwitch();
  const renew = () => {
    shownTiles = new Map();
    describeSwitch();
    redraw();
  };
  tileSwitch.addEventListener("change", renew);
  tileAddress.addEventListener("input", () => {
    // A half-typed address may be somebody else's server.
    tileSwitch.checked = false;
    renew();
  });
}

/**
 * @param {number} level
 * @param {number} column
 * @param {number} row
 */
function newTile(level, column, row) {
  const count = 2 ** level;
  const parts = { z: level, x: ((column % count) + count) % count, y: row };
  const href = Object.entries(parts).reduce((address, [name, value]) => address.replaceAll(`{${name}}`, `${value}`), tileAddress.value.trim());
  const tile = svg("image", { href, preserveAspectRatio: "none" });
  tile.addEventListener("error", () => {
    tile.setAttribute("visibility", "hidden");
    if (tile.isConnected) describeSwitch(" (some tiles did not come)");
  });
  return tile;
}

/**
 * @param {SVGElement} layer
 * @param {World | null} world
 * @param {import("./camera.js").Camera} camera
 */
export function drawTiles(layer, world, camera) {
  byId("background").hidden = tileAddress.hidden = world === null;
  const wanted = new Map();
  if (world && tileSwitch.checked) {
    const worldPx = world.sideKm * camera.pxPerKm;
    const level = Math.min(Math.max(Math.round(Math.log2(worldPx / TILE_PX)), 0), DEEPEST_TILE_LEVEL);
    const [sidePx, [left, top], [width, height]] = [worldPx / 2 ** level, camera.spot(world.cornerKm), camera.sizePx];
    for (let row = Math.max(Math.floor(-top / sidePx), 0); row < 2 ** level && top + row * sidePx < height; row++) {
      for (let column = Math.floor(-left / sidePx); left + column * sidePx < width; column++) {
        const key = `${level}/${column}/${row}`;
        const tile = shownTiles.get(key) ?? newTile(level, column, row);
        // Tiles overlap by half a pixel, or seams would show.
        const frame = { x: left + column * sidePx, y: top + row * sidePx, width: sidePx + 0.5, height: sidePx + 0.5 };
        for (const [name, value] of Object.entries(frame)) tile.setAttribute(name, `${value}`);
        wanted.set(key, tile);
      }
    }
  }
  shownTiles = wanted;
  layer.replaceChildren(...wanted.values());
}

// What lies under a finger or the mouse on the map, in words.

import { formatted, indexOfLeast } from "./dom.js";
import { clockMinutes, isDepot, ownDetails,  windowOf } from "./plan.js";
import { courseKm } from "./projection.js";

/** A finger is less exact than a dot is small. */
const REACH_OF_STOP_PX = 16;
const REACH_OF_LEG_PX = 10;

/**
 * @param {Pair} point
 * @param {Pair[]} line
 */
function distanceToLine([x, y], line) {
  let least = Infinity;
  for (let at = 1; at < line.length; at++) {
    const [[fromX, fromY], [toX, toY]] = [line[at - 1], line[at]];
    const [dx, dy] = [toX - fromX, toY - fromY];
    const share = Math.min(Math.max(((x - fromX) * dx + (y - fromY) * dy) / (dx * dx + dy * dy || 1), 0), 1);
    least = Math.min(least, Math.hypot(fromX + share * dx - x, fromY + share * dy - y));
  }
  return least;
}

/**
 * @param {Scene} scene
 * @param {number} node
 */
function aboutPlace({ detail, trucks }, node) {
  const site = detail.nodes[node];
  if (isDepot(detail, node)) return { truck: null, words: `${site.name}: depot` };
  const truck = trucks.findIndex(({ legs }) => legs.some(({ to }) => to === node));
  if (truck < 0) return { truck: null, words: `${site.name}: not served` };
  const at = trucks[truck].legs.findIndex(({ to }) => to === node);
  const facts = [
    `${site.name}: stop ${at + 1} of ${trucks[truck].title}`,
    `arrives ${clockMinutes(trucks[truck].legs[at].arriveS)}`,
    windowOf(site) && `window ${windowOf(site)}`,
    `${formatted(site.demand_kg, 0)} kg`,
    ownDetails(detail, node),
  ];
  return { truck, words: facts.filter(Boolean).join(" · ") };
}

/**
 * The nearest place, or else the nearest leg, with the truck that it belongs to.
 * @param {Scene} scene
 * @param {import("./camera.js").Camera} camera
 * @param {Pair} spot
 * @returns {{ truck: number | null, words: string } | null}
 */
export function pointedAt(scene, camera, spot) {
  const [{ detail, ground, trucks, singled }, pointKm] = [scene, camera.placeKm(spot)];
  const placesPx = ground.placesKm.map(([x, y]) => camera.pxPerKm * Math.hypot(x - pointKm[0], y - pointKm[1]));
  const node = indexOfLeast(placesPx);
  if (placesPx[node] <= REACH_OF_STOP_PX) return aboutPlace(scene, node);
  const near = trucks.flatMap(({ legs }, truck) => legs
    .map((leg) => ({ truck, leg, px: camera.pxPerKm * distanceToLine(pointKm, courseKm(ground, leg)) }))
    .filter(({ px }) => px <= REACH_OF_LEG_PX));
  if (near.length === 0) return null;
  // Where trucks share a road, the chosen one is on top.
  const { truck, leg } = near[indexOfLeast(near.map(({ truck, px }) => (truck === singled ? px - REACH_OF_LEG_PX : px)))];
  const way = `${detail.nodes[leg.from].name} to ${detail.nodes[leg.to].name}`;
  return { truck, words: `${trucks[truck].title}: ${way} · ${formatted(leg.metres / 1000, 1)} km at ${formatted(leg.speedKmh, 0)} km/h` };
}

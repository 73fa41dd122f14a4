// What keeps its size as the map zooms: stops, depots, their names, and the scale.

import { formatted, roundUp, shortened, svg } from "./dom.js";
import { boxAround, labelIn, overlaps, placesFor } from "./labels.js";
import { depotsOf, isDepot, ordersOf, truckColour } from "./plan.js";
import { courseKm } from "./projection.js";

/** With more stops than this in view, names would cover the routes. Zooming in brings them. */
const MOST_NAMED = 150;
const LONGEST_LABEL = 32;
const NUMBERED_RADIUS = 9;
const LEAST_SCALE_PX = 50;
/** The side of a square within which a name and a route count as touching. */
const STENCIL_CELL_PX = 3;

const stencil = /** @type {CanvasRenderingContext2D} */ (document.createElement("canvas").getContext("2d", { willReadFrequently: true }));

/** @typedef {{ node: number, spot: Pair, radius: number, shapes: SVGElement[], isNamed: boolean }} Mark */

/**
 * The most important come first.
 * @param {Scene} scene
 * @param {import("./camera.js").Camera} camera
 * @param {Box} frame
 * @returns {Mark[]}
 */
function marksInView({ detail, ground, trucks, singled }, camera, frame) {
  /** @type {(nodes: number[]) => { node: number, number: number, spot: Pair }[]} */
  const inView = (nodes) => nodes
    .map((node, index) => ({ node, number: index + 1, spot: camera.spot(ground.placesKm[node]) }))
    .filter(({ spot }) => overlaps(boxAround(spot, NUMBERED_RADIUS), frame));
  const stops = trucks.map((truck) => inView(ordersOf(detail, truck).map(({ to }) => to)));
  const isCrowded = stops.flat().length > MOST_NAMED;
  const depots = inView(depotsOf(detail)).map(({ node, spot }) => {
    const square = svg("rect", { class: "depot", x: spot[0] - 7, y: spot[1] - 7, width: 14, height: 14 });
    return { node, spot, radius: 7, shapes: [square], isNamed: true };
  });
  const unserved = inView(detail.unserved).map(({ node, spot }) =>
    ({ node, spot, radius: 6, shapes: [svg("circle", { class: "unserved", cx: spot[0], cy: spot[1], r: 5 })], isNamed: !isCrowded }));
  const served = stops.map((own, truck) => own.map(({ node, number, spot }) => {
    const [[cx, cy], isSingled, isFaded] = [spot, truck === singled, singled !== null && truck !== singled];
    const radius = isSingled ? NUMBERED_RADIUS : isCrowded ? 2.8 : 5;
    const shapes = [svg("circle", { class: isFaded ? "stop faded" : "stop", cx, cy, r: radius, fill: truckColour(truck) })];
    if (isSingled) shapes.push(svg("text", { class: "number", x: cx, y: cy + 3.7 }, [`${number}`]));
    return { node, spot, radius, shapes, isNamed: isSingled ? own.length <= MOST_NAMED : !isFaded && !isCrowded };
  }));
  return [...depots, ...(singled === null ? [] : served.splice(singled, 1)[0]), ...unserved, ...served.flat()];
}

/**
 * A test of whether a route runs through a box. The routes are drawn small and unseen, and the pixels looked up.
 * @param {Scene} scene
 * @param {import("./camera.js").Camera} camera
 * @returns {(box: Box) => boolean}
 */
function routeTest({ ground, trucks, singled }, camera) {
  [stencil.canvas.width, stencil.canvas.height] = camera.sizePx.map((px) => Math.ceil(px / STENCIL_CELL_PX));
  for (const leg of (singled === null ? trucks : [trucks[singled]]).flatMap(({ legs }) => legs)) {
    stencil.beginPath();
    for (const [x, y] of courseKm(ground, leg).map((km) => camera.spot(km))) stencil.lineTo(x / STENCIL_CELL_PX, y / STENCIL_CELL_PX);
    stencil.stroke();
  }
  return ({ left, right, top, bottom }) => {
    const [x, y, width, height] = [left + 2, top + 3, right - left - 4, bottom - top - 6].map((px) => Math.round(px / STENCIL_CELL_PX));
    return stencil.getImageData(x, y, Math.max(width, 1), height).data.some((opacity) => opacity > 100);
  };
}

/**
 * A bar of round length in the lower left corner.
 * @param {import("./camera.js").Camera} camera
 */
function scaleBar({ pxPerKm, sizePx: [, height] }) {
  const km = roundUp(LEAST_SCALE_PX / pxPerKm);
  const box = { left: 10, right: 10 + km * pxPerKm, top: height - 30, bottom: height - 12 };
  const words = km < 1 ? `${formatted(1000 * km, 0)} m` : `${formatted(km, 0)} km`;
  const bar = svg("path", { class: "scale", d: `M${box.left} ${box.bottom}v4H${box.right}v-4` });
  return { box, shapes: [bar, svg("text", { x: box.left + 4, y: box.bottom }, [words])] };
}

/**
 * A name that finds no room is left to a hover or a tap.
 * @param {SVGElement} layer
 * @param {Scene} scene
 * @param {import("./camera.js").Camera} camera
 */
export function drawMarks(layer, scene, camera) {
  const frame = { left: 2, top: 2, right: camera.sizePx[0] - 2, bottom: camera.sizePx[1] - 2 };
  const [marks, scale] = [marksInView(scene, camera, frame), scaleBar(camera)];
  const [taken, isOnRoute] = [[scale.box], routeTest(scene, camera)];
  const dots = marks.filter(({ isNamed }) => isNamed).map(({ spot, radius }) => boxAround(spot, radius));
  const names = marks.filter(({ isNamed }) => isNamed).flatMap(({ node, spot, radius }) => {
    const mayCoverRoutes = scene.singled !== null || isDepot(scene.detail, node);
    const name = shortened(scene.detail.nodes[node].name, LONGEST_LABEL);
    /** @type {(box: Box) => boolean} */
    const isFree = (box) => !taken.some((other) => overlaps(box, other)) && !dots.some((dot) => overlaps(box, dot));
    const free = placesFor(name, spot, [radius + 1], frame).filter(isFree);
    const room = free.find((box) => !isOnRoute(box)) ?? (mayCoverRoutes ? free[0] : undefined);
    if (room) taken.push(room);
    return room ? [svg("text", labelIn(room), [name])] : [];
  });
  layer.replaceChildren(...marks.reverse().flatMap(({ shapes }) => shapes), ...names, ...scale.shapes);
}

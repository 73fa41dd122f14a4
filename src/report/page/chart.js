// The fronts on a pair of axes.

import { LEAST_DRAWN_WIDTH, extent, formatted, indexOfLeast, multiples, report, roundUp, svg } from "./dom.js";
import { boxAround, labelIn, overlaps, placesFor } from "./labels.js";
import { routeSet } from "./plan.js";

/** With more changes of routes than this, a dash for each would hide the front. */
const MOST_DASHES = 60;
/** Each front's marker as the corners of a polygon; the first has circles. */
const SHAPES = [[], [0, -1.3, 1.2, 0.9, -1.2, 0.9], [-0.9, -0.9, 0.9, -0.9, 0.9, 0.9, -0.9, 0.9], [0, -1.3, 1.3, 0, 0, 1.3, -1.3, 0], [0, 1.3, 1.2, -0.9, -1.2, -0.9]];
export const SHAPE_GLYPHS = ["●", "▲", "■", "◆", "▼"];

/** No marker, ring or dash reaches further from its centre. */
const MARK_REACH = 8;
/** How far from its point a name may stand. Beyond the second, a line leads to it. */
const NAME_GAPS = [9, 14, 22, 32, 45, 60, 80, 105, 135];

/**
 * @param {number[]} values
 * @returns {Pair}
 */
function padded(values) {
  const [low, high] = extent(values);
  const room = high - low > 1e-9 * Math.abs(high) ? 0.06 * (high - low) : 0.02 * Math.max(Math.abs(high), 1);
  return [low - room, high + room];
}

/**
 * Round values on a scale that is `factor` times the axis's own, each as its place on the axis and its label.
 * @param {Pair} range
 * @param {number} factor
 * @param {number} count
 * @returns {[number, string][]}
 */
function ticks([low, high], factor, count) {
  const step = roundUp(((high - low) * factor) / count);
  const decimals = Math.min(Math.max(0, -Math.floor(Math.log10(step))), 12);
  return multiples([low * factor, high * factor], step).map((value) => [value / factor, formatted(value, decimals)]);
}

/**
 * @param {View} view
 * @param {Box} box
 * @param {Pair[]} ranges
 * @param {(point: Pair) => Pair} place
 */
function axes(view, { left, right, top, bottom }, [across, up], place) {
  const parts = [svg("rect", { class: "frame", x: left, y: top, width: right - left, height: bottom - top })];
  /** @type {(x: number, y: number, anchor: string, text: string) => void} */
  const label = (x, y, anchor, text) => void parts.push(svg("text", { x, y, "text-anchor": anchor }, [text]));
  /** @type {(x: number, y: number, degrees: number, text: string) => void} */
  const title = (x, y, degrees, text) =>
    void parts.push(svg("text", { class: "title", "text-anchor": "middle", transform: `translate(${x} ${y}) rotate(${degrees})` }, [text]));
  const [columns, rows] = [(right - left) / 55, (bottom - top) / 40];
  for (const [value, text] of ticks(across, 1, columns)) {
    const [x] = place([value, 0]);
    parts.push(svg("line", { class: "grid", x1: x, x2: x, y1: top, y2: bottom }));
    label(x, bottom + 15, "middle", text);
  }
  for (const [value, text] of ticks(up, 1, rows)) {
    const [, y] = place([0, value]);
    parts.push(svg("line", { class: "grid", x1: left, x2: right, y1: y, y2: y }));
    label(left - 4, y + 4, "end", text);
  }
  title((left + right) / 2, bottom + 33, 0, view.x.title);
  title(11, (top + bottom) / 2, -90, view.y.title);
  if (view.x.also) {
    for (const [value, text] of ticks(across, view.x.also[1], columns)) label(place([value, 0])[0], top - 5, "middle", text);
    title((left + right) / 2, top - 22, 0, view.x.also[0]);
  }
  if (view.y.also) {
    for (const [value, text] of ticks(up, view.y.also[1], rows)) label(right + 4, place([0, value])[1] + 4, "start", text);
    title(right + 46, (top + bottom) / 2, -90, view.y.also[0]);
  }
  return parts;
}

/**
 * @param {Pair[]} spots
 * @param {number} front
 * @param {(plan: number) => number} opacity
 */
function markers(spots, front, opacity) {
  const [radius, corners] = [spots.length > 60 ? 2.6 : 4, SHAPES[front % SHAPES.length]];
  const shapes = spots.map((spot, plan) => {
    const common = { opacity: opacity(plan), "data-plan": plan };
    const points = corners.map((offset, at) => spot[at % 2] + radius * offset).join(" ");
    return points ? svg("polygon", { ...common, points }) : svg("circle", { ...common, cx: spot[0], cy: spot[1], r: radius });
  });
  return svg("g", { fill: report.seriesColours[front % report.seriesColours.length], "data-front": front }, shapes);
}

/**
 * A dash across the front between each two plans whose routes differ.
 * @param {Pair[]} spots
 * @param {string[]} sets
 * @returns {Pair[][]}
 */
function dashes(spots, sets) {
  const changes = spots.map((_, plan) => plan).filter((plan) => plan > 0 && sets[plan] !== sets[plan - 1]);
  return (changes.length > MOST_DASHES ? [] : changes).map((plan) => {
    const [[fromX, fromY], [toX, toY]] = [spots[plan - 1], spots[plan]];
    const [x, y, turn] = [(fromX + toX) / 2, (fromY + toY) / 2, Math.atan2(toY - fromY, toX - fromX)];
    const [dx, dy] = [-Math.sin(turn), Math.cos(turn)];
    return [[x + 4 * dx, y + 4 * dy], [x + 11 * dx, y + 11 * dy]];
  });
}

/**
 * @param {string} kind
 * @param {Pair[]} ends
 */
function stroke(kind, [[x1, y1], [x2, y2]]) {
  return svg("line", { class: kind, x1, y1, x2, y2 });
}

/**
 * Small boxes that cover a line, for names to keep clear of.
 * @param {Pair[]} ends
 */
function boxesAlong([[x1, y1], [x2, y2]]) {
  const steps = Math.ceil(Math.hypot(x2 - x1, y2 - y1) / 3) || 1;
  return Array.from({ length: steps + 1 }, (_, step) => boxAround([x1 + ((x2 - x1) * step) / steps, y1 + ((y2 - y1) * step) / steps], 2));
}

/**
 * Each name at the nearest place that nothing else is drawn on. Points that all but coincide share one.
 * @param {[string, Pair][]} named
 * @param {Box[]} drawn
 * @param {Box} frame
 */
function pointNames(named, drawn, frame) {
  /** @type {{ text: string, spot: Pair }[]} */
  const groups = [];
  for (const [text, spot] of named) {
    const near = groups.find((other) => Math.hypot(other.spot[0] - spot[0], other.spot[1] - spot[1]) < MARK_REACH);
    if (near) near.text += `, ${text}`;
    else groups.push({ text, spot });
  }
  /** @type {Box[]} */
  const written = [];
  const taken = [...drawn];
  return groups.flatMap(({ text, spot }) => {
    /** @type {(box: Box) => Pair[]} */
    const leader = (box) => [spot, [Math.min(Math.max(spot[0], box.left), box.right), Math.min(Math.max(spot[1], box.top), box.bottom)]];
    /** @type {(box: Box) => boolean} */
    const isFree = (box) => !taken.some((other) => overlaps(box, other)) && !boxesAlong(leader(box)).some((part) => written.some((other) => overlaps(part, other)));
    const room = placesFor(text, spot, NAME_GAPS, frame).find(isFree);
    if (!room) return [];
    const isFar = !overlaps(room, boxAround(spot, NAME_GAPS[1] + 1));
    written.push(room);
    taken.push(room, ...(isFar ? boxesAlong(leader(room)) : []));
    return [...(isFar ? [stroke("leader", leader(room))] : []), svg("text", labelIn(room), [text])];
  });
}

/**
 * @param {HTMLElement} holder
 * @param {Choice} choice
 * @param {(front: number, plan: number) => void} choose
 */
export function drawChart(holder, choice, choose) {
  const [view, front] = [report.views[choice.view], report.fronts[choice.front]];
  const width = Math.max(holder.clientWidth, LEAST_DRAWN_WIDTH);
  const height = Math.min(Math.max(0.72 * width, 310), 450);
  const box = { left: 58, right: width - (view.y.also ? 52 : 12), top: view.x.also ? 38 : 10, bottom: height - 38 };
  const today = view.today[choice.front] ?? view.today.find((point) => point !== null);
  const shown = [...view.points.flat(), ...(today ? [today] : [])];
  const [across, up] = [0, 1].map((axis) => padded([...shown, ...(view.band?.fence ?? [])].map((point) => point[axis])));
  /** @type {(point: Pair) => Pair} */
  const place = ([x, y]) => [
    box.left + ((x - across[0]) / (across[1] - across[0])) * (box.right - box.left),
    box.bottom - ((y - up[0]) / (up[1] - up[0])) * (box.bottom - box.top),
  ];
  const spots = view.points.map((points) => points.map(place));
  const own = spots[choice.front];
  const sets = own.map((_, plan) => (front.detail ? routeSet(front.detail, plan) : ""));
  const parts = axes(view, box, [across, up], place);
  const fence = view.band?.fence.map(place) ?? [];
  if (view.band) {
    parts.push(svg("polygon", { class: "band", points: view.band.outline.map(place).join(" ") }));
    parts.push(svg("polyline", { class: "fence", points: fence.join(" ") }));
  }
  spots.forEach((series, index) =>
    parts.push(markers(series, index, (plan) => (index !== choice.front ? 0.6 : sets[plan] === sets[choice.plan] ? 1 : 0.3))));
  const changes = view.showsObjectives ? dashes(own, sets) : [];
  /** @type {[string, Pair][]} */
  const named = own.length > 0 ? front.landmarks.map(([name, plan]) => [name, own[plan]]) : [];
  parts.push(...changes.map((ends) => stroke("change", ends)), ...named.map(([, [cx, cy]]) => svg("circle", { class: "ring", cx, cy, r: 6 })));
  if (own.length > 0) parts.push(svg("circle", { class: "chosen", cx: own[choice.plan][0], cy: own[choice.plan][1], r: 6.5 }));
  if (today) {
    const [x, y] = place(today);
    parts.push(svg("path", { class: "today", d: `M${x - 5} ${y - 5}l10 10m0 -10l-10 10` }));
    named.push(["today", [x, y]]);
  }
  if (view.band) named.push([view.band.name, place(view.band.corner)]);
  const lines = [...changes, ...fence.slice(1).map((end, at) => [fence[at], end])];
  const drawn = [...shown.map((point) => boxAround(place(point), MARK_REACH)), ...lines.flatMap(boxesAlong)];
  parts.push(...pointNames(named, drawn, box));
  const picture = svg("svg", { width, height }, parts);
  picture.addEventListener("click", (event) => {
    const { left, top } = picture.getBoundingClientRect();
    const all = spots.flatMap((series, index) => series.map((spot, plan) => ({ index, plan, spot })));
    const nearest = all[indexOfLeast(all.map(({ spot }) => Math.hypot(left + spot[0] - event.clientX, top + spot[1] - event.clientY)))];
    choose(nearest.index, nearest.plan);
  });
  holder.replaceChildren(picture);
}

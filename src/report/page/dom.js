// Building elements. The user's text only ever goes in as text nodes.

/** A window can be narrower for a moment, as while it is printed. */
export const LEAST_DRAWN_WIDTH = 200;

/** @param {string} id */
export function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/** @param {string} id */
export function inputById(id) {
  return /** @type {HTMLInputElement} */ (byId(id));
}

/** @type {ReportData} */
export const report = JSON.parse(byId("data").textContent ?? "");

/**
 * @template {Element} T
 * @param {T} element
 * @param {Record<string, string | number>} attributes
 * @param {(Node | string)[]} children
 */
function filled(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  for (const child of children) element.append(child);
  return element;
}

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {(Node | string)[]} children
 */
export function html(tag, attributes, children = []) {
  return filled(document.createElement(tag), attributes, children);
}

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {(Node | string)[]} children
 */
export function svg(tag, attributes, children = []) {
  return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/** @param {string} text */
export function tooltip(text) {
  return [svg("title", {}, [text])];
}

/**
 * @param {string[]} headings
 * @param {(Node | string)[][]} rows
 */
export function tableRows(headings, rows) {
  const top = html("tr", {}, headings.map((heading) => html("th", { scope: "col" }, [heading])));
  const body = rows.map(([label, ...cells]) =>
    html("tr", {}, [html("th", { scope: "row" }, [label]), ...cells.map((cell) => html("td", {}, [cell]))]));
  return [top, ...body];
}

/**
 * @param {number} value
 * @param {number} decimals
 */
export function formatted(value, decimals) {
  return value.toLocaleString("en-GB", { minimumFractionDigits: decimals, maximumFractionDigits: decimals });
}

/**
 * A change with its sign, unless it rounds to nothing.
 * @param {number} change
 * @param {number} decimals
 */
export function signed(change, decimals) {
  const size = formatted(Math.abs(change), decimals);
  return (/[1-9]/.test(size) ? (change > 0 ? "+" : "−") : "") + size;
}

/**
 * @param {string} text
 * @param {number} most
 */
export function shortened(text, most) {
  const letters = [...text];
  return letters.length > most ? `${letters.slice(0, most - 1).join("")}…` : text;
}

/**
 * @param {number[]} values
 * @returns {Pair}
 */
export function extent(values) {
  return [values.reduce((a, b) => Math.min(a, b), Infinity), values.reduce((a, b) => Math.max(a, b), -Infinity)];
}

/**
 * The index of the least value; the first, if several tie.
 * @param {number[]} values
 */
export function indexOfLeast(values) {
  return values.reduce((best, value, index) => (value < values[best] ? index : best), 0);
}

/**
 * The least of 1, 2 and 5 times a power of ten that reaches `rough`.
 * @param {number} rough
 */
export function roundUp(rough) {
  const power = 10 ** Math.floor(Math.log10(rough));
  return power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
}

/**
 * The multiples of `step` in a range.
 * @param {Pair} range
 * @param {number} step
 */
export function multiples([low, high], step) {
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, count) => (first + count) * step + 0);
}

// Finding room for a name beside its point.

/** As report.css sets `.landmark`. */
const LABEL_FONT = "12.5px system-ui, sans-serif";
const LABEL_HEIGHT = 16;
/** Right and up first, since that side of a front is most often empty. */
const LABEL_SIDES = [[1, -1], [1, 0], [0, -1], [-1, 0], [-1, 1], [0, 1], [-1, -1], [1, 1]];

const textRuler = /** @type {CanvasRenderingContext2D} */ (document.createElement("canvas").getContext("2d"));
textRuler.font = LABEL_FONT;

/**
 * @param {Pair} spot
 * @param {number} radius
 * @returns {Box}
 */
export function boxAround([x, y], radius) {
  return { left: x - radius, right: x + radius, top: y - radius, bottom: y + radius };
}

/**
 * @param {Box} a
 * @param {Box} b
 */
export function overlaps(a, b) {
  return a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
}

/**
 * The places for `text` that lie inside `frame`, at each of the `gaps` from `spot` in turn.
 * @param {string} text
 * @param {Pair} spot
 * @param {number[]} gaps
 * @param {Box} frame
 * @returns {Box[]}
 */
export function placesFor(text, [x, y], gaps, frame) {
  const width = textRuler.measureText(text).width + 2;
  const boxes = gaps.flatMap((gap) => LABEL_SIDES.map(([across, down]) => {
    const left = x + across * gap + ((across - 1) * width) / 2;
    const top = y + down * gap + ((down - 1) * LABEL_HEIGHT) / 2;
    // Above or below its point, a name may slide along to stay in the frame.
    const shift = across === 0 ? Math.max(frame.left - left, Math.min(0, frame.right - left - width)) : 0;
    return { left: left + shift, right: left + shift + width, top, bottom: top + LABEL_HEIGHT };
  }));
  return boxes.filter((box) => box.left >= frame.left && box.right <= frame.right + 0.01 && box.top >= frame.top && box.bottom <= frame.bottom);
}

/**
 * The attributes of the text element that fills `box`.
 * @param {Box} box
 */
export function labelIn(box) {
  return { class: "landmark", x: box.left + 1, y: box.bottom - 4 };
}

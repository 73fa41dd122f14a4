// Mouse, touch and keys on the map.

/** A press that moves less than this is a tap. */
const TAP_SLACK_PX = 6;
const KEY_STEP_PX = 80;
export const ZOOM_STEP = 1.6;
/** How far a wheel turns to double the scale. Some browsers count in lines. */
const WHEEL_PX_TO_DOUBLE = 200;
const WHEEL_LINE_PX = 33;

/**
 * @param {HTMLElement} holder
 * @param {import("./camera.js").Camera} camera
 * @param {{ moved: () => void, hovered: (spot: Pair | null) => void, tapped: (spot: Pair) => void }} tell
 */
export function followGestures(holder, camera, tell) {
  /** @type {Map<number, Pair>} */
  const pressed = new Map();
  let travelPx = 0;
  /** @type {(event: MouseEvent) => Pair} */
  const spotOf = ({ clientX, clientY }) => {
    const { left, top } = holder.getBoundingClientRect();
    return [clientX - left, clientY - top];
  };
  /** The middle of the fingers, and how far apart they are. */
  const grip = () => {
    const [first, second = first] = pressed.values();
    /** @type {Pair} */
    const middle = [(first[0] + second[0]) / 2, (first[1] + second[1]) / 2];
    return { middle, spanPx: Math.hypot(first[0] - second[0], first[1] - second[1]) };
  };
  holder.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    holder.setPointerCapture(event.pointerId);
    travelPx = pressed.size === 0 ? 0 : Infinity;
    pressed.set(event.pointerId, spotOf(event));
  });
  holder.addEventListener("pointermove", (event) => {
    if (!pressed.has(event.pointerId)) return tell.hovered(spotOf(event));
    const before = grip();
    pressed.set(event.pointerId, spotOf(event));
    const { middle, spanPx } = grip();
    const [dx, dy] = [middle[0] - before.middle[0], middle[1] - before.middle[1]];
    travelPx += Math.hypot(dx, dy);
    camera.pan([dx, dy]);
    if (before.spanPx > 0 && spanPx > 0) camera.zoom(spanPx / before.spanPx, middle);
    tell.moved();
  });
  holder.addEventListener("pointerup", (event) => {
    if (pressed.delete(event.pointerId) && travelPx < TAP_SLACK_PX) tell.tapped(spotOf(event));
  });
  holder.addEventListener("pointercancel", (event) => pressed.delete(event.pointerId));
  holder.addEventListener("pointerleave", (event) => event.pointerType === "mouse" && tell.hovered(null));
  holder.addEventListener("wheel", (event) => {
    // With nothing left to zoom out of, the wheel scrolls the page on.
    if (event.deltaY >= 0 && camera.showsAll) return;
    event.preventDefault();
    camera.zoom(2 ** ((-event.deltaY * (event.deltaMode ? WHEEL_LINE_PX : 1)) / WHEEL_PX_TO_DOUBLE), spotOf(event));
    tell.moved();
  }, { passive: false });
  /** @type {Record<string, () => void>} */
  const keys = {
    ArrowLeft: () => camera.pan([KEY_STEP_PX, 0]),
    ArrowRight: () => camera.pan([-KEY_STEP_PX, 0]),
    ArrowUp: () => camera.pan([0, KEY_STEP_PX]),
    ArrowDown: () => camera.pan([0, -KEY_STEP_PX]),
    "+": () => camera.zoom(ZOOM_STEP),
    "=": () => camera.zoom(ZOOM_STEP),
    "-": () => camera.zoom(1 / ZOOM_STEP),
    0: () => camera.fit(),
  };
  holder.addEventListener("keydown", (event) => {
    if (!(event.key in keys) || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    keys[event.key]();
    tell.moved();
  });
}

// Which part of the map is in view.

import { extent } from "./dom.js";

const VIEW_MARGIN_PX = 30;
/** A pixel is then 25 cm, which parts neighbouring doors. */
const MOST_PX_PER_KM = 4000;
/** Places that all but coincide are shown in this much of their surroundings. */
const LEAST_SPAN_KM = 0.5;

export class Camera {
  /** @type {Pair} */
  centreKm = [0, 0];
  pxPerKm = 1;
  /** @type {Pair} */
  sizePx = [1, 1];
  /**
   * The least and greatest x, and the same of y, of all that is drawn.
   * @type {Pair[]}
   */
  boundsKm = [[0, 0], [0, 0]];

  /** @param {Pair[]} boundsKm */
  scaleToFit(boundsKm) {
    return Math.min(...boundsKm.map(([low, high], axis) => Math.max(this.sizePx[axis] - 2 * VIEW_MARGIN_PX, 1) / Math.max(high - low, LEAST_SPAN_KM)));
  }

  /** @param {Pair[]} boundsKm */
  fit(boundsKm = this.boundsKm) {
    const [[west, east], [north, south]] = boundsKm;
    this.centreKm = [(west + east) / 2, (north + south) / 2];
    this.pxPerKm = this.scaleToFit(boundsKm);
  }

  get showsAll() {
    return this.pxPerKm <= 1.001 * this.scaleToFit(this.boundsKm);
  }

  /**
   * @param {Pair} km
   * @returns {Pair}
   */
  spot([x, y]) {
    return [this.sizePx[0] / 2 + this.pxPerKm * (x - this.centreKm[0]), this.sizePx[1] / 2 + this.pxPerKm * (y - this.centreKm[1])];
  }

  /**
   * @param {Pair} spot
   * @returns {Pair}
   */
  placeKm([x, y]) {
    return [this.centreKm[0] + (x - this.sizePx[0] / 2) / this.pxPerKm, this.centreKm[1] + (y - this.sizePx[1] / 2) / this.pxPerKm];
  }

  /**
   * Drags the map, but never so far that the day is lost from view.
   * @param {Pair} byPx
   */
  pan(byPx) {
    const [x, y] = this.boundsKm.map(([low, high], axis) => {
      const slackKm = (0.45 * this.sizePx[axis]) / this.pxPerKm;
      return Math.min(Math.max(this.centreKm[axis] - byPx[axis] / this.pxPerKm, low - slackKm), high + slackKm);
    });
    this.centreKm = [x, y];
  }

  /**
   * What is under `spot` stays there.
   * @param {number} factor
   * @param {Pair} spot
   */
  zoom(factor, spot = [this.sizePx[0] / 2, this.sizePx[1] / 2]) {
    const heldKm = this.placeKm(spot);
    this.pxPerKm = Math.min(this.pxPerKm * factor, MOST_PX_PER_KM);
    const [x, y] = this.spot(heldKm);
    this.pan([spot[0] - x, spot[1] - y]);
    if (factor < 1 && this.showsAll) this.fit();
  }
}

/** @param {Pair[]} pointsKm */
export function boundsOf(pointsKm) {
  return [0, 1].map((axis) => extent(pointsKm.map((point) => point[axis])));
}

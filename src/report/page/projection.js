// Where a day's places and roads lie on the map, in kilometres with y running down.
// Places on the globe are in Web Mercator, so that a background map's tiles fit under them.

const EQUATOR_KM = 40030;
/** Web Mercator ends here. */
const HIGHEST_LATITUDE = 85.05;

/**
 * From 0 at the top of the world's map to 1 at its bottom.
 * @param {number} lat
 */
function shareDown(lat) {
  const radians = (Math.min(Math.max(lat, -HIGHEST_LATITUDE), HIGHEST_LATITUDE) * Math.PI) / 180;
  return 0.5 - Math.asinh(Math.tan(radians)) / (2 * Math.PI);
}

/**
 * @param {Detail} detail
 * @returns {Ground}
 */
export function groundOf({ nodes, placesKm, roads = {} }) {
  const positions = nodes.flatMap(({ position }) => (position && "lat" in position ? [position] : []));
  if (positions.length < nodes.length) return { placesKm: placesKm.map(([x, y]) => [x, -y]), roadsKm: new Map(), world: null };
  const [depot] = positions;
  const sideKm = EQUATOR_KM * Math.cos((Math.min(Math.abs(depot.lat), HIGHEST_LATITUDE) * Math.PI) / 180);
  /** @type {(point: Pair) => Pair} */
  const project = ([lon, lat]) => [(sideKm * (((lon - depot.lon + 540) % 360) - 180)) / 360, sideKm * (shareDown(lat) - shareDown(depot.lat))];
  return {
    placesKm: positions.map(({ lon, lat }) => project([lon, lat])),
    roadsKm: new Map(Object.entries(roads).map(([leg, points]) => [leg, points.map(project)])),
    world: { sideKm, cornerKm: [(-sideKm * (depot.lon + 180)) / 360, -sideKm * shareDown(depot.lat)] },
  };
}

/**
 * A leg's road, or else the straight line.
 * @param {Ground} ground
 * @param {Leg} leg
 */
export function courseKm({ placesKm, roadsKm }, { from, to }) {
  return roadsKm.get(`${from}-${to}`) ?? [placesKm[from], placesKm[to]];
}

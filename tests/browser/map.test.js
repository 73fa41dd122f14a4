// The HTML report's map.

import assert from "node:assert/strict";
import { resolve } from "node:path";
import { before, test } from "node:test";
import { WIDTHS, greenfront, onPage, read, serve, write } from "./support.js";

const TILE = '<svg xmlns="http://www.w3.org/2000/svg" width="256" height="256"/>';

before(() => {
  // No truck can take two of these orders.
  write("day.csv", `name,lat,lon,demand_kg,ready,due,address
Depot,47.14,9.52,0,06:00,18:00,
North,47.24,9.52,3000,09:00,10:00,Dorf 1
East,47.14,9.62,2000,06:00,18:00,
`);
  greenfront("solve", "day.csv", "--points", "5", "--out", "front.json");
});

const nextFrame = (page) => page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));

async function centreOf(page, selector) {
  await nextFrame(page);
  return page.locator(selector).first().evaluate((shape) => {
    const { x, y, width, height } = shape.getBoundingClientRect();
    return { x: x + width / 2, y: y + height / 2 };
  });
}

/** The height on the screen of the first truck's route, which runs due north. */
async function routeHeight(page) {
  await nextFrame(page);
  return page.locator('#map [data-truck="1"] polyline').first().evaluate((line) => line.getBBox().height * line.getScreenCTM().d);
}

const assertNear = (found, expected, slack = 1) => assert.ok(Math.abs(found - expected) <= slack, `${found} is not ${expected}`);
const showMap = (page) => page.locator("#map").evaluate((map) => map.scrollIntoView({ block: "center" }));

test("the wheel zooms about the pointer, and a drag, the keys and the buttons move the map but not the plan", () =>
  onPage(["front.json"], async (page) => {
    await showMap(page);
    const [depot, height, plan] = [await centreOf(page, "#map .depot"), await routeHeight(page), await page.textContent("#plan-name")];
    await page.mouse.move(depot.x, depot.y);
    await page.mouse.wheel(0, -200);
    await page.waitForSelector("#map.zoomed");
    assertNear(await routeHeight(page), 2 * height);
    assertNear((await centreOf(page, "#map .depot")).x, depot.x, 2);
    await page.mouse.down();
    await page.mouse.move(depot.x + 50, depot.y - 70, { steps: 3 });
    await page.mouse.up();
    assertNear((await centreOf(page, "#map .depot")).y, depot.y - 70, 2);
    await page.keyboard.press("ArrowLeft");
    assertNear((await centreOf(page, "#map .depot")).x, depot.x + 50 + 80, 2);
    await page.keyboard.press("0");
    assertNear(await routeHeight(page), height);
    await page.keyboard.press("+");
    await page.click("#zoom-in");
    assertNear(await routeHeight(page), 1.6 * 1.6 * height);
    await page.click("#zoom-all");
    assertNear(await routeHeight(page), height);
    assert.equal(await page.textContent("#plan-name"), plan);
  }));

test("two fingers zoom, and one then drags", () =>
  onPage(["front.json"], async (page) => {
    await showMap(page);
    const [{ x, y }, height, screen] = [await centreOf(page, "#map"), await routeHeight(page), await page.context().newCDPSession(page)];
    const swipe = async (steps) => {
      for (const [step, touchPoints] of [...steps, []].entries()) {
        const type = step === 0 ? "touchStart" : touchPoints.length > 0 ? "touchMove" : "touchEnd";
        await screen.send("Input.dispatchTouchEvent", { type, touchPoints });
        await nextFrame(page);
      }
    };
    await swipe([40, 60, 80].map((px) => [{ x, y: y - px, id: 0 }, { x, y: y + px, id: 1 }]));
    assertNear(await routeHeight(page), 2 * height, 2);
    const top = () => page.locator("#map .legs").evaluate((legs) => legs.getCTM().f);
    const topBefore = await top();
    await swipe([0, 30, 60].map((px) => [{ x, y: y - px }]));
    assertNear(await top(), topBefore - 60);
  }, 375));

for (const width of WIDTHS) {
  test(`trucks have their own colours, and a hover or a tap reads a stop at ${width} px`, () =>
    onPage(["front.json"], async (page) => {
      await showMap(page);
      const colours = async () => new Set(await page.locator("#map polyline").evaluateAll((lines) => lines.map((line) => line.getAttribute("stroke"))));
      assert.equal((await colours()).size, 2);
      assert.deepEqual((await page.locator("#map .landmark").allTextContents()).sort(), ["Depot", "East", "North"]);
      const [north, depot] = [await centreOf(page, "#map .stop >> nth=-1"), await centreOf(page, "#map .depot")];
      const point = ({ x, y }) => (width < 800 ? page.touchscreen.tap(x, y) : page.mouse.move(x, y));
      await point(north);
      assert.match(await page.innerText("#map-info"), /North: stop 1 of Truck 1.*09:00–10:00.*3,000 kg.*address: Dorf 1/);
      await point({ x: north.x, y: (north.y + depot.y) / 2 });
      // A tenth of a degree is 11.12 km, and roads are taken as 1.3 times as long.
      assert.match(await page.innerText("#map-info"), /Truck 1: Depot to North · 14\.5 km/);
      await page.getByRole("button", { name: "Truck 2" }).press("Enter");
      assert.match(await page.innerText("#stops"), /Depot[^]*Leaves 06:00[^]*1\. East\s+06:00–18:00\s+06:\d\d\s+2,000/);
      assert.equal(await page.getAttribute("#map .legs .faded", "data-truck"), "1");
      // The greenest plan drives every leg at the one speed of least fuel.
      await page.getByRole("button", { name: "greenest", exact: true }).click();
      await page.check("#by-speed");
      assert.equal((await colours()).size, 1);
      assert.match(await page.innerText("#map-key"), /km\/h/);
    }, width));
}

test("the background map loads only when it is switched on, and its tiles lie under their places", async (context) => {
  const asked = [];
  const server = await serve(context, (request, response) => {
    asked.push(request);
    response.setHeader("content-type", "image/svg+xml").end(TILE);
  });
  const address = `${server}/{z}/{x}/{y}.svg`;
  const steps = async (page) => {
    await page.click("#zoom-in");
    await page.click("#zoom-all");
    assert.equal(await page.innerText("#tiles-source"), `Background map, loaded from ${new URL(server).host}`);
    assert.equal(await page.locator("#map image").count() + asked.length, 0);
    await Promise.all([page.waitForResponse(() => true), page.check("#tiles")]);
    // The depot's tile and its place in it, by the formula of OpenStreetMap's "slippy map" tile names.
    const level = Number((await page.getAttribute("#map image", "href")).split("/")[3]);
    const radians = (47.14 * Math.PI) / 180;
    const [column, row] = [(9.52 + 180) / 360, (1 - Math.log(Math.tan(radians) + 1 / Math.cos(radians)) / Math.PI) / 2].map((share) => share * 2 ** level);
    const tile = await page.locator(`#map image[href$="/${level}/${Math.floor(column)}/${Math.floor(row)}.svg"]`).boundingBox();
    const depot = await centreOf(page, "#map .depot");
    assertNear(depot.x, tile.x + (column % 1) * tile.width);
    assertNear(depot.y, tile.y + (row % 1) * tile.height);
    assert.ok(asked.every(({ headers }) => !headers.referer));
    await page.fill("#tiles-url", `${server}/other/{z}/{x}/{y}.svg`);
    assert.ok(!(await page.isChecked("#tiles")) && (await page.locator("#map image").count()) === 0);
  };
  await onPage(["front.json"], async (page) => {
    assert.ok(await page.isDisabled("#tiles"));
    await page.fill("#tiles-url", `${address}?key={key}`);
    assert.ok((await page.isDisabled("#tiles")) && (await page.innerText("#tiles-source")).includes("type your key"));
    await page.fill("#tiles-url", "https://tile.openstreetmap.org/{z}/{x}/{y}.png");
    assert.match(await page.innerText("#tiles-source"), /© OpenStreetMap contributors.*opened from a web server/);
    await page.fill("#tiles-url", address);
    assert.ok((await page.isEnabled("#tiles")) && asked.length === 0);
  });
  await onPage(["front.json", "--tiles", address], steps, 1280, server);
});

test("with a router, every plan follows its roads and stays inside the map", async (context) => {
  // One point, at latitude 47.010000 and longitude 9.001000: south of every place.
  const router = await serve(context, (_, response) => response.end(JSON.stringify({ routes: [{ geometry: "_lgtxAoakdP" }] })));
  const settings = resolve("instances/liechtenstein-30.settings.yaml");
  greenfront("solve", resolve("instances/liechtenstein-30.csv"), "--config", settings, "--time-limit", "2", "--points", "3", "--out", "roads.json");
  const legCounts = JSON.parse(read("roads.json")).solutions.map(({ routes }) => routes.flatMap((route) => route.legs_m).length);
  await onPage(["roads.json", "--osrm", router, "--credit", "© <b>Mappers"], async (page) => {
    await page.locator("#chart").press("Home");
    for (const count of legCounts) {
      assert.deepEqual(await page.locator("#map polyline").evaluateAll((lines) => lines.map((line) => line.points.length)), Array(count).fill(3));
      await page.keyboard.press("ArrowRight");
    }
    const [map, legs] = await page.locator("#map, #map .legs").evaluateAll((parts) => parts.map((part) => part.getBoundingClientRect().toJSON()));
    assert.ok(legs.top > map.top && legs.bottom < map.bottom);
    assert.match(await page.textContent("#map-key"), /follow their roads.*© <b>Mappers/);
  });
});

test("among 1,000 stops, names come with zooming in", async () => {
  const rows = Array.from({ length: 1000 }, (_, at) => `Shop ${at},${at % 40},${Math.floor(at / 40)},200\n`);
  write("large.csv", `name,x_km,y_km,demand_kg\nDepot,20.5,12.5,0\n${rows.join("")}`);
  greenfront("solve", "large.csv", "--time-limit", "1", "--points", "2", "--out", "large.json");
  await onPage(["large.json"], async (page) => {
    assert.equal(await page.locator("#map .stop").count(), 1000);
    assert.deepEqual(await page.locator("#map .landmark").allTextContents(), ["Depot"]);
    for (let step = 0; step < 5; step++) await page.click("#zoom-in");
    assert.match(await page.textContent("#map"), /Shop \d+/);
  });
});

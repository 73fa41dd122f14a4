// The drivers' sheets, on paper and on a phone.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { test } from "node:test";
import { HOSTILE_NAME, WIDTHS, greenfront, onPageOf, write, writeHostileDay } from "./support.js";

const FLEET = resolve("tests/data/version2/front.json");

async function assertPrints(page, pages) {
  for (const format of ["A4", "Letter"]) {
    const pdf = (await page.pdf({ format })).toString("latin1");
    assert.equal(pdf.match(/\/Type \/Page\b/g).length, pages, format);
  }
}

for (const width of WIDTHS) {
  test(`every truck has its stops and prints as one page, from a window of ${width} px`, () =>
    onPageOf(["pick", FLEET, "--plan", "0"], async (page) => {
      const { solutions: [{ routes }], instance } = JSON.parse(readFileSync(FLEET, "utf8"));
      for (const [truck, route] of routes.entries()) {
        const names = await page.locator(`#truck-${truck + 1} .stop th`).allInnerTexts();
        assert.deepEqual(names.slice(1, route.customers.length + 1), route.customers.map((customer) => instance.nodes[customer].name));
        assert.equal(await page.locator(`#truck-${truck + 1} .break`).count(), route.break ? 1 : 0);
      }
      assert.match(await page.innerText("header"), /Not served/);
      assert.doesNotMatch(await page.innerText("body"), /\d:\d\d:\d\d|\.\d+ km\/h|CHF/);
      await assertPrints(page, routes.length);
    }, width));

  test(`hostile names stay text on the sheets at ${width} px`, () => {
    writeHostileDay();
    return onPageOf(["pick", "names.json"], async (page) => {
      assert.equal(await page.textContent("h2"), `Truck 1 (${HOSTILE_NAME})`);
      assert.equal(await page.textContent(".details"), `${HOSTILE_NAME}: ${HOSTILE_NAME}`);
      assert.equal(await page.locator("img, b, script").count(), 0);
    }, width);
  });
}

test("a route of 50 stops, or of 30 with notes, is set small enough for one page", async () => {
  for (const [count, note] of [[50, ""], [30, "Ring at the side door"], [20, "Ring at the side door"], [32, ""]]) {
    const rows = Array.from({ length: count }, (_, at) => `Village shop number ${at},${at + 1},0,10,06:00,18:00,${note}\n`);
    write("long.csv", `name,x_km,y_km,demand_kg,ready,due,notes\nDepot,0,0,0,06:00,18:00,\n${rows.join("")}`);
    write("long.yaml", "vehicles: 1\n");
    greenfront("solve", "long.csv", "--config", "long.yaml", "--time-limit", "0.3", "--points", "1", "--out", "long.json");
    await onPageOf(["pick", "long.json"], (page) => assertPrints(page, 1));
  }
});

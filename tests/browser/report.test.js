// The HTML report's sentence, figures and chart.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { before, test } from "node:test";
import { HOSTILE_NAME, WIDTHS, folder, greenfront, numberIn, onPage, read, write, writeHostileDay } from "./support.js";

const TODAY = resolve("tests/data/today/front.json");

before(() => greenfront("solve", resolve("instances/mixed-20.txt"), "--points", "40", "--out", "front.json"));

async function clickPoint(page, front, plan) {
  await page.locator("#chart").scrollIntoViewIfNeeded();
  const box = await page.locator(`[data-front="${front}"] [data-plan="${plan}"]`).boundingBox();
  await page.mouse.click(box.x + box.width / 2, box.y + box.height / 2);
}

async function assertShows(page, index, file = "front.json") {
  const plan = JSON.parse(read(file)).solutions[index];
  assert.equal(await page.textContent("#plan-name"), `Plan ${index}`);
  const shown = (await page.locator("#figures td:nth-child(2)").allTextContents()).map(numberIn);
  const longestH = Math.max(...plan.routes.map((route) => route.duration_s)) / 3600;
  const expected = [plan.co2_kg, plan.driver_cost / 8, plan.routes.length, plan.fuel_cost, plan.driver_cost, plan.fuel_cost + plan.driver_cost, longestH];
  expected.forEach((value, row) => assert.ok(Math.abs(shown[row] - value) <= (row ? 0.0051 : 0.051), `${shown[row]} is not ${value}`));
  assert.equal(await page.locator("#map polyline").count(), plan.routes.flatMap((route) => route.speeds_kmh).length);
  assert.equal(await page.locator("#timeline .day").count(), plan.routes.length);
}

const picked = (...flags) => JSON.parse(greenfront("pick", "front.json", "--json", ...flags)).index;

for (const width of WIDTHS) {
  test(`clicks, arrows and the slider show the front file's plans at ${width} px`, () =>
    onPage(["front.json"], async (page) => {
      await assertShows(page, picked("--cheapest"));
      await clickPoint(page, 0, 7);
      await assertShows(page, 7);
      await page.keyboard.press("ArrowRight");
      await assertShows(page, 8);
      await page.getByRole("button", { name: "balanced", exact: true }).click();
      await assertShows(page, picked("--balanced"));
      await page.locator("#price").fill("500");
      await assertShows(page, picked("--carbon-price", "500"));
      assert.match(await page.textContent("#map-key"), /schematic/);
    }, width));

  test(`the page opens with what a plan saves and costs, in plain words, at ${width} px`, () =>
    onPage(["front.json"], async (page) => {
      const greenest = JSON.parse(greenfront("pick", "front.json", "--json", "--greenest"));
      const step = [`${greenest.co2_saved_kg.toFixed(1)} kg of CO₂`, `for ${greenest.extra_cost.toFixed(2)} more`];
      for (const [name, cost] of [["cheapest", greenest.cheapest.total_cost], ["greenest", greenest.total_cost]]) {
        await page.getByRole("button", { name, exact: true }).click();
        const sentence = await page.textContent("#headline");
        [`costs ${cost.toFixed(2)}`, ...step].forEach((part) => assert.ok(sentence.includes(part), `no ${part} in ${sentence}`));
      }
      const plan = JSON.parse(read("front.json")).solutions[greenest.index];
      const total = async (name) => numberIn(await page.locator(`#totals dt:text-is("${name}") + dd`).textContent());
      assert.equal(await total("Kilometres"), Math.round(plan.routes.flatMap((route) => route.legs_m).reduce((a, b) => a + b) / 1000));
      assert.equal(await total("Litres"), Number((plan.fuel_cost / 1.4).toFixed(1)));
      const trucksKg = (await page.locator("#trucks td:nth-child(5)").allTextContents()).map(numberIn);
      assert.ok(Math.abs(trucksKg.reduce((a, b) => a + b) - plan.co2_kg) <= 0.051 * trucksKg.length);
      assert.match(await page.innerText("#assumptions"), /3,650 kg.*Wage 8\.00 an hour.*Fuel at 1\.40/);
      assert.doesNotMatch(await page.innerText("body"), /envelope|pareto|dominance|currency units|hypervolume|knee/i);
      await page.click("#method summary");
      assert.match(await page.innerText("#method"), /envelope[^]*hypervolume/);
    }, width));

  test(`no name on the chart is missing or struck through at ${width} px`, async () => {
    for (const front of ["front.json", resolve("tests/data/version2/front.json"), TODAY]) {
      await onPage([front], async (page) => {
        for (let index = 0; index < (await page.locator("#view option").count()); index++) {
          await page.selectOption("#view", { index });
          const names = (await page.locator("#chart .landmark").allTextContents()).join(", ").split(", ");
          assert.deepEqual(names.sort(), ["balanced", "cheapest", "fastest", "greenest", ...(front === TODAY ? ["today"] : [])]);
          assert.deepEqual(await page.evaluate(struckNames), []);
        }
      }, width);
    }
  });
}

/** In the page: the chart's names that touch a point, a ring, a dash or another name. */
function struckNames() {
  const drawn = [...document.querySelectorAll("#chart :is([data-plan], .ring, .chosen, .change, .today, .landmark)")];
  const touch = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
  const isStruck = (name) => drawn.some((other) => other !== name && touch(name.getBoundingClientRect(), other.getBoundingClientRect()));
  return [...document.querySelectorAll("#chart .landmark")].filter(isStruck).map((name) => name.textContent);
}

test("with today's plan, the sentence and the figures are measured against it", () =>
  onPage([TODAY], async (page) => {
    const { baseline, solutions } = JSON.parse(readFileSync(TODAY, "utf8"));
    await page.getByRole("button", { name: "greenest", exact: true }).click();
    const savedKg = (baseline.co2_kg - solutions[0].co2_kg).toFixed(1);
    assert.match(await page.textContent("#headline"), new RegExp(`against today's plan.* ${savedKg} kg of CO₂`));
    assert.match(await page.textContent("#remarks"), /Its routes.*Its speeds/);
    assert.ok((await page.textContent("#figures")).includes(`Total cost${solutions[0].total_cost.toFixed(2)}${baseline.total_cost.toFixed(2)}`));
    assert.equal(await page.locator("#chart .today").count(), 1);
  }));

test("no page holds a path from the disk", async () => {
  write("twin/front.json", readFileSync(resolve("tests/data/version1/front.json")));
  write("twin/other.dat", "400 400\n");
  await onPage(["front.json", "twin/front.json", "twin/other.dat"].map((name) => resolve(folder, name)), async (page) => {
    assert.match(await page.innerText("#alerts"), /1: front.json and 2: front.json come from different instances/);
  });
  greenfront("pick", resolve(folder, "front.json"), "--out", resolve(folder, "sheets.html"));
  for (const path of [folder, resolve("."), "twin"]) assert.ok(!(read("page.html") + read("sheets.html")).includes(path), path);
});

test("hostile names stay text, and the downloaded sheet is the command's", async () => {
  writeHostileDay();
  greenfront("pick", "names.json", "--out", "sheet.csv");
  await onPage(["names.json"], async (page) => {
    assert.equal(await page.textContent("h1"), "<b>");
    assert.ok((await page.textContent("#map")).includes(HOSTILE_NAME.slice(0, 25)));
    await page.click("#trucks button");
    for (const [part, count] of [["#stops", 3], ["#assumptions", 1], ["#headline", 1]]) {
      assert.ok((await page.textContent(part)).split(HOSTILE_NAME).length > count, part);
    }
    assert.equal(await page.locator("img, b").count(), 0);
    const [download] = await Promise.all([page.waitForEvent("download"), page.click("#download")]);
    assert.equal(readFileSync(await download.path(), "utf8"), read("sheet.csv"));
  });
});

test("overlaid fronts have indicators, and fair shifts open on the longest shift", async () => {
  greenfront("run", "fair_shifts", resolve("instances/mixed-20.txt"), "--set", "steps=5", "--out", "fair.json");
  write("other.dat", "400 400\n");
  await onPage(["fair.json", "front.json", "other.dat"], async (page) => {
    assert.match(await page.textContent("#chart"), /Longest shift/);
    assert.equal(await page.locator("#indicators tr").count(), 4);
    await page.locator("#fronts").getByRole("button", { name: "envelope" }).click();
    await assertShows(page, picked("--cheapest"));
    await page.selectOption("#view", { label: "Driver cost" });
    await clickPoint(page, 2, 0);
    assert.match(await page.textContent("#figures"), /800\.00/);
  });
});

test("a front of one point draws", async () => {
  greenfront("solve", resolve("tests/data/cases/one_speed.txt"), "--out", "one.json");
  await onPage(["one.json"], async (page) => {
    await page.keyboard.press("ArrowRight");
    await assertShows(page, 0, "one.json");
  });
});

test("a mixed fleet shows its depots, types, breaks and unserved orders, and its sheet is the command's", async () => {
  const sample = resolve("tests/data/version2/front.json");
  write("fleet.json", readFileSync(sample, "utf8").replaceAll('"van"', '"<b>;van"'));
  const { solutions, unserved } = JSON.parse(read("fleet.json"));
  await onPage(["fleet.json"], async (page) => {
    assert.match(await page.textContent("#chart"), /CO₂ \(kg\).*Total cost \(CHF\)/);
    assert.match(await page.innerText("header"), /CHF[^]*not served[^]*kWh/);
    assert.equal(await page.locator("#unserved dt").count(), unserved.length);
    assert.equal(await page.locator("#map .depot").count(), 2);
    assert.equal(await page.locator("#map .unserved").count(), unserved.length);
    for (const name of ["greenest", "cheapest"]) {
      await page.getByRole("button", { name, exact: true }).click();
      const plan = solutions[JSON.parse(greenfront("pick", "fleet.json", `--${name}`, "--json", "--out", "sheet.csv")).index];
      assert.ok((await page.textContent("#figures")).includes(`Total cost${plan.total_cost.toFixed(2)}`));
      assert.equal(await page.locator("#map .stop").count(), plan.routes.flatMap((route) => route.customers).length);
      assert.equal(await page.locator("#timeline .resting").count(), plan.routes.filter((route) => route.break).length);
      const [download] = await Promise.all([page.waitForEvent("download"), page.click("#download")]);
      assert.equal(readFileSync(await download.path(), "utf8"), read("sheet.csv"));
    }
    assert.equal(await page.locator("b").count(), 0);
  });
});

test("a bound is a band below the plans, and a sentence", () => {
  greenfront("generate", "--customers", "12", "--seed", "3", "--out", "bounded.txt");
  greenfront("solve", "bounded.txt", "--out", "bounded.json");
  greenfront("bound", "bounded.txt", "--out", "bound.json");
  return onPage(["bounded.json", "--bound", "bound.json"], async (page) => {
    assert.match(await page.textContent("#proof"), /No plan costs less than .* can save at most/);
    const boxOf = (selector) => page.locator(selector).evaluate((shape) => shape.getBoundingClientRect().toJSON());
    const [band, plans] = [await boxOf("#chart .band"), await boxOf('#chart [data-front="0"]')];
    // A marker reaches a few pixels past its plan.
    assert.ok(band.left <= plans.left + 5 && band.bottom >= plans.bottom - 5 && band.width > 100);
    assert.match(await page.textContent("#chart"), /proven bound/);
  });
});

// Pages in headless Chromium. Run `cargo build`, `npm ci` and `npm test`; `chromium` must be on PATH.

import assert from "node:assert/strict";
import { execFile, execFileSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { delimiter, dirname, join, resolve } from "node:path";
import { after } from "node:test";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { chromium } from "playwright-core";

export const WIDTHS = [1280, 375];
export const HOSTILE_NAME = "=</script><img src=x onerror=alert(1)>'\"<!--é";

const binary = resolve(process.env.CARGO_TARGET_DIR ?? "target", "release/greenfront");
const executablePath = process.env.PATH.split(delimiter).map((place) => join(place, "chromium")).find(existsSync);
assert.ok(executablePath, "chromium is not on PATH");
const browser = await chromium.launch({ executablePath, args: ["--disable-quic"] });

export const folder = mkdtempSync(join(tmpdir(), "greenfront-"));
export const greenfront = (...words) => execFileSync(binary, [...words, "--quiet"], { cwd: folder, encoding: "utf8" });
export const read = (name) => readFileSync(join(folder, name), "utf8");
export const numberIn = (text) => Number.parseFloat(text.replaceAll(",", ""));

after(async () => {
  await browser.close();
  rmSync(folder, { recursive: true });
});

export function write(name, content) {
  mkdirSync(dirname(join(folder, name)), { recursive: true });
  writeFileSync(join(folder, name), content);
}

/** Solves into names.json a day whose stop, column, cell, truck type and currency all have the hostile name. */
export function writeHostileDay() {
  const [cell, text] = [`"${HOSTILE_NAME.replaceAll('"', '""')}"`, JSON.stringify(HOSTILE_NAME)];
  write("<b>.csv", `name,lat,lon,demand_kg,${cell}\nDepot,53.8,-1.55,0,\n${cell},53.96,-1.08,900,${cell}\n`);
  write("names.yaml", `currency: ${text}\nfleet: [{ name: ${text} }]\n`);
  greenfront("solve", "<b>.csv", "--config", "names.yaml", "--points", "3", "--out", "names.json");
}

/** The address of a server on loopback that lasts as long as the test. */
export async function serve(context, answer) {
  const server = createServer(answer);
  await once(server.listen(0, "127.0.0.1"), "listening");
  context.after(() => server.close());
  return `http://127.0.0.1:${server.address().port}`;
}

/** Runs `steps` on the page that a command writes. It must not complain, or ask any server but `allowed` for anything. */
export async function onPageOf(command, steps, width = 1280, allowed = null) {
  // A test's own server can answer only while this waits without blocking.
  await promisify(execFile)(binary, [...command, "--out", "page.html"], { cwd: folder });
  const page = await browser.newPage({ viewport: { width, height: 800 }, hasTouch: width < 800 });
  const [address, troubles] = [pathToFileURL(join(folder, "page.html")).href, []];
  page.on("console", (message) => troubles.push(message.text()));
  page.on("pageerror", (error) => troubles.push(error.message));
  page.on("request", (request) => request.url() !== address && new URL(request.url()).origin !== allowed && troubles.push(request.url()));
  await page.goto(address);
  await steps(page);
  assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= window.innerWidth), "the page scrolls sideways");
  assert.deepEqual(troubles, []);
  await page.close();
}

export const onPage = (fronts, ...rest) => onPageOf(["report", ...fronts], ...rest);

// Levels that the server is still working out. It does so in the background only where there are many.
import assert from "node:assert/strict";
import { test } from "node:test";
import { page, server, setUp } from "../support/fixture.js";
import { day, hour, now } from "../support/museum.js";

const rooms = 40;

setUp(["--no-auth"], async ({ call }) => {
  await call("POST", "/v1/spaces", { id: "depot", name: "Depot", kind: "site" });
  for (let room = 0; room < rooms; room++) {
    const sensor = `s${room}`;
    const readings = Array.from({ length: 48 }, (_, i) => ({
      sensor,
      time: now - i * hour,
      temperature_c: 12,
      rh_pct: 30,
    }));
    await call("POST", "/v1/readings", readings);
    await call("POST", "/v1/spaces", { id: `room-${room}`, name: `Room ${room}`, parent: "depot" });
    await call("POST", `/v1/spaces/room-${room}/placements`, { sensor, from: now - 3 * day });
  }
});

/** Lets the page's timers run until it shows the text. Nothing is reloaded. */
async function awaitText(text) {
  for (let tries = 0; tries < 200 && !(await page.getByText(text).count()); tries++) {
    await page.clock.fastForward(5000);
    await page.waitForTimeout(100);
  }
  await page.getByText(text).first().waitFor();
}

/** The server is done too soon to be watched, so its answer is changed to what it says meanwhile. */
async function answerWith(path, change) {
  await page.unrouteAll({ behavior: "wait" });
  await page.route(`**${path}*`, async (route) => route.fulfill({ json: change(await (await route.fetch()).json()) }));
}

function markRows(marks) {
  const mark = (rows) => rows.map((row) => ({ ...row, levels_outdated: true, ...marks }));
  return answerWith("/v1/overview", (all) => ({ ...all, spaces: mark(all.spaces), sensors: mark(all.sensors) }));
}

const textOf = async (selector) => (await page.locator(selector).allTextContents()).join("\n");

test("levels that are being worked out say so, and then appear by themselves", async () => {
  await page.clock.install();
  for (const path of ["/overview", "/spaces/depot"]) {
    await markRows({ levels_status: "pending", level: "unknown" });
    await page.visit(path);
    await page.getByText("any of them may turn out to be a risk").waitFor();
    assert.match(await textOf(".tile"), /Updating/);
    assert.doesNotMatch(await textOf(".page-header, .tile, .sensor-table"), /Good|Unknown|few readings|at risk/);
    if (path !== "/overview") await page.check();
    await page.unrouteAll({ behavior: "wait" });
    await awaitText("No risk found");
  }
});

test("a filter by level does not take them for safe, or for lacking readings", async () => {
  await markRows({ levels_status: "pending", level: "unknown" });
  for (const show of ["risk", "unknown"]) {
    await page.visit(`/overview?show=${show}`);
    await page.getByText("any of them may turn out to be a risk").waitFor();
    assert.equal(await page.locator(".tile").count(), 0);
  }
});

test("a level that lacks only the last reading is shown as it is", async () => {
  await markRows({ levels_status: "recent", level: "good" });
  await page.visit("/spaces/depot");
  assert.match(await textOf(".tile"), /Good/);
  assert.doesNotMatch(await textOf(".tile, .notice"), /Updating/);
  await page.unrouteAll({ behavior: "wait" });
});

test("after a guideline that every room fails, none is shown as good, and all turn to risk", async () => {
  await server.call("POST", "/v1/spaces/depot/guidelines", { guideline: "bizot", from: now - 3 * day });
  await page.visit("/overview");
  assert.doesNotMatch(await textOf(".tile, .sensor-table"), /Good/);
  await awaitText(`${rooms} of ${rooms} spaces at risk`);
});

test("Today says when its order may change, and takes that back by itself", async () => {
  await server.call("POST", "/v1/readings", [{ sensor: "s0", time: now + 1, leak: true }]);
  await answerWith("/v1/today", (today) => ({ ...today, updating: true, summary: "So the order may change." }));
  await page.visit("/");
  await awaitText("the order may change");
  await page.unrouteAll({ behavior: "wait" });
  await page.getByText("the order may change").waitFor({ state: "detached" });
});

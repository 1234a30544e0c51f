import assert from "node:assert/strict";
import { test } from "node:test";
import { page, server, setUp } from "../support/fixture.js";
import { phone } from "../support/harness.js";
import { day, hour, now } from "../support/museum.js";

const safe = { temperature_c: 12, rh_pct: 30 };
const send = (sensor, time, values) => server.call("POST", "/v1/readings", [{ sensor, time, ...values }]);
const tile = (name) => page.locator(".tile", { hasText: name });

setUp(["--no-auth"], async ({ call }) => {
  const climates = {
    store: safe,
    vault: { ...safe, surface_temperature_c: 11 },
    loose: { temperature_c: 22, rh_pct: 95 },
  };
  for (const [sensor, values] of Object.entries(climates)) {
    const times = Array.from({ length: 240 }, (_, i) => now - 600 - i * hour);
    await call(
      "POST",
      "/v1/readings",
      times.map((time) => ({ sensor, time, ...values })),
    );
  }
  for (const id of ["store", "vault"]) {
    await call("POST", "/v1/spaces", { id, name: `The ${id}` });
    await call("POST", `/v1/spaces/${id}/placements`, { sensor: id, from: now - 20 * day });
  }
});

async function visitLive(path) {
  await page.visit("/overview");
  await page.getByText("Live", { exact: true }).waitFor();
  await page.visit(path);
}

test("the overview counts unplaced sensors, and shows dew points", async () => {
  await page.visit("/overview");
  await page.getByText("0 of 2 spaces at risk · 1 of 1 unplaced sensor at risk").waitFor();
  assert.match(await tile("The store").textContent(), /Dew point −5\.0\s°C/);
  assert.match(await page.getByRole("row", { name: /loose/ }).textContent(), /21\.2\s°C/);
  await page.check();
});

test("a level that lacks the newest readings is not shown as good", async () => {
  await page.route("**/v1/overview*", async (route) => {
    const json = await (await route.fetch()).json();
    const spaces = json.spaces.map((one) => ({ ...one, levels_outdated: true, levels_status: "behind" }));
    await route.fulfill({ json: { ...json, spaces } });
  });
  await page.reload();
  await page.getByText("2 still being judged").waitFor();
  assert.match(await tile("The store").textContent(), /Updating.*still being judged/);
  assert.doesNotMatch(await tile("The store").textContent(), /Good/);
  await page.unroute("**/v1/overview*");
  await page.reload();
});

test("a room that floods is at risk at once, though a reading from the future says that it is dry", async () => {
  await visitLive("/overview");
  await send("store", now + 12 * hour, { ...safe, leak: false });
  await send("store", now - 60, { ...safe, rh_pct: 33, leak: true });
  await tile("The store").getByText("Water leak").waitFor();
  assert.match(await tile("The store").textContent(), /Risk/);
  await page
    .getByRole("row", { name: /^store/ })
    .getByText(/^33(\.0)?\s%/)
    .waitFor();
  await page.getByText("1 water leak · 1 of 2 spaces at risk").waitFor();
  await page.check();
});

test("a leak in a case is one leak, though its room shows it too", async () => {
  await server.call("POST", "/v1/spaces", { id: "case", name: "Wet case", kind: "case", parent: "store" });
  await send("strip", now - 60, { leak: true });
  await server.call("POST", "/v1/spaces/case/placements", { sensor: "strip", from: now - day });
  await send("store", now - 50, { ...safe, leak: false });
  await page.reload();
  await tile("Wet case").getByText("Water leak").waitFor();
  assert.match(await page.getByText(/spaces at risk/).textContent(), /^1 water leak · 2 of 3 spaces at risk/);
});

test("a page's levels follow its live values", async () => {
  await visitLive("/spaces/vault");
  const level = page.locator(".level-strip li", { hasText: "Condensation" });
  await level.getByText("Good").waitFor();
  await send("vault", now - 30, { temperature_c: 20, rh_pct: 80, surface_temperature_c: 11 });
  await page.getByText("Condensation now").waitFor();
  await level.getByText("Risk").waitFor();
  await page.check();
  await page.setViewportSize(phone);
  await page.visit("/overview");
  await page
    .getByRole("row", { name: /^vault/ })
    .getByText("Condensation now")
    .waitFor();
  await page.check();
});

test("a room whose risks are good shows that it fails its guideline", async () => {
  await server.call("POST", "/v1/spaces/store/guidelines", { guideline: "bizot", from: now - 20 * day });
  await page.setViewportSize({ width: 1210, height: 800 });
  await page.visit("/spaces/store?range=1y");
  await page.locator(".level-strip li", { hasText: "Mold" }).getByText("Good (partial)").waitFor();
  await page.locator(".level-strip li", { hasText: "Guideline" }).getByText("Risk").waitFor();
  await page.check();
});

test("a sensor that only finds leaks has a chart of when it was wet", async () => {
  await send("floor", now - hour, { leak: false });
  await send("floor", now - 60, { leak: true });
  await page.visit("/sensors/floor");
  await page.locator(".chart", { hasText: "Leak" }).getByText("0 to 1").waitFor();
  await page.check();
});

import assert from "node:assert/strict";
import { test } from "node:test";
import { assertHolds, list, setUpDepot, stored } from "../support/depot.js";
import { page, server } from "../support/fixture.js";
import { press, submit } from "../support/forms.js";

setUpDepot(stored.depot);

test("guidelines and rules are entered in °F and kept in °C", async () => {
  await page.visit("/admin/guidelines");
  await press(page, "°F");
  await submit(page, "Add a guideline", { Title: "Our Störe", "Lowest °F": "59", "Daily swing °F": "9" });
  await submit(page, "Edit", { "Highest %RH": "55" });
  assertHolds(await server.call("GET", "/v1/guidelines/our-store"), {
    min_temperature_c: 15,
    max_temperature_swing_c: 5,
    max_rh_pct: 55,
  });
  await page.visit("/admin/spaces/depot");
  await submit(page, "Apply a guideline", { Guideline: "Our Störe" });
  await submit(page, "Apply a guideline", { Guideline: "*", "Highest °F": "68", "For a loan": "Vermeer" });
  assert.equal((await list("/v1/spaces/depot/guidelines")).find(({ loan }) => loan).guideline.max_temperature_c, 20);
  await page.visit("/admin/rules");
  await submit(page, "Add a rule", { Quantity: "Temperature", For: "A space", Space: "depot", "Above (°F)": "77" });
  await submit(page, "Edit", { "For at least (minutes)": "30" });
  await submit(page, "Add a rule", { Alert: "Corrosion", "Switch this alert off here": true });
  const [band, corrosion] = await list("/v1/alert-rules");
  assertHolds(band, { quantity: "temperature_c", max: 25, hold_s: 1800, space: "depot", subtree: true });
  assertHolds(corrosion, { kind: "corrosion", enabled: false });
  await page.check();
  await press(page, "°C");
});

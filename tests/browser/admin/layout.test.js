import assert from "node:assert/strict";
import { test } from "node:test";
import { eui, setUpDepot, stored } from "../support/depot.js";
import { page } from "../support/fixture.js";
import { password } from "../support/forms.js";
import { phone } from "../support/harness.js";

/** An empty table always fits, so each gets a row. */
async function fillTables({ call, url }) {
  await call("POST", "/v1/spaces/depot/placements", { sensor: eui });
  await call("POST", "/v1/spaces/depot/guidelines", { guideline: "our-store", loan: "Vermeer" });
  await call("POST", `/v1/sensors/${eui}/calibrations`, { quantity: "rh_pct", offset: -2, note: "Salt test" });
  await call("POST", "/v1/imports?sensor=shelf&file=shelf.csv", Buffer.from("Time,RH\n2025-03-01 23:30,51\n"));
  await call("POST", "/v1/alert-rules", { kind: "band", quantity: "temperature_c", max: 25, space: "depot" });
  await call("POST", "/v1/connections", { kind: "chirpstack", host: "127.0.0.1", enabled: false });
  // A schedule needs a mail server. Without one, the alert's mail then stays undelivered.
  await call("PUT", "/v1/mail-server", { host: "127.0.0.1", port: Number(new URL(url).port), from: "a@example.org" });
  await call("POST", "/v1/report-schedules", { space: "depot", every: "3mo", to: ["lender@example.org"] });
  await call("DELETE", "/v1/mail-server");
  await call("POST", "/v1/destinations", { kind: "email", name: "Care", to: ["a@example.org", "b@example.org"] });
  await call("POST", "/v1/readings", [{ sensor: "drain", time: Date.now(), leak: true }]);
  await call("POST", "/v1/users", { name: "Lender", password, role: "viewer", spaces: ["depot"] });
  await call("POST", "/v1/tokens", { name: "Grafana", scope: "read" });
  await call("POST", "/v1/backups");
}

setUpDepot(...Object.values(stored), fillTables);

test("every page fits a phone, in the dark too", async () => {
  await page.setViewportSize(phone);
  await page.emulateMedia({ colorScheme: "dark" });
  await page.visit("/admin");
  const sections = await page.locator("main a").evaluateAll((links) => links.map((link) => link.hash.slice(1)));
  assert.ok(sections.length > 10);
  for (const path of ["/admin", ...sections, `/admin/sensors/${eui}`, "/admin/spaces/depot"]) {
    await page.visit(path);
    await page.check();
  }
});

import assert from "node:assert/strict";
import { test } from "node:test";
import { assertHolds, list, setUpDepot, stored } from "../support/depot.js";
import { page } from "../support/fixture.js";
import { password, see, submit } from "../support/forms.js";

setUpDepot(stored.depot, stored.shelf);

test("users and tokens are added and removed, and the audit trail tells", async () => {
  await page.visit("/admin/users");
  await submit(page, "Add a user", {
    Name: "Lender",
    "First password": password,
    "Access ends": "2999-01-01T00:00",
    "Only some spaces, as for a lender": true,
    Depot: true,
  });
  assertHolds((await list("/v1/users"))[0], { role: "viewer", spaces: ["depot"], expires_at: "2998-12-31T23:00:00Z" });
  await submit(page, "Edit", { Role: "Editor" });
  assertHolds((await list("/v1/users"))[0], { role: "editor", spaces: null, expires_at: null });
  await page.visit("/admin/tokens");
  await submit(page, "Add a token", { Name: "Grafana", "It may": "Only read" });
  assert.match(await page.getByLabel("Token for Grafana").inputValue(), /^dwl_/);
  await submit(page, "Revoke");
  await page.visit("/admin/sensors/shelf");
  await submit(page, "Delete", { "Type shelf to confirm": "shelf" });
  await page.visit("/admin/audit");
  await see(page, "Deleted: sensors › shelf");
});

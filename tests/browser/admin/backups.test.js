import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { setUpDepot } from "../support/depot.js";
import { page, server } from "../support/fixture.js";
import { press, row, see } from "../support/forms.js";

setUpDepot();

test("a backup is made and downloaded, under the warning that it shares the database's disk", async () => {
  await page.visit("/admin/backups");
  await see(page, (await server.call("GET", "/v1/status")).warnings[0].detail);
  await press(page, "Back up now");
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    row(page, "Made by hand").getByRole("link").click(),
  ]);
  assert.equal(readFileSync(await download.path(), "latin1").slice(0, 15), "SQLite format 3");
});

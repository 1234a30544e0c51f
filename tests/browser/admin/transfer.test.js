import assert from "node:assert/strict";
import { test } from "node:test";
import { downloaded, list, setUpDepot, stored } from "../support/depot.js";
import { page, server } from "../support/fixture.js";
import { fill, submit } from "../support/forms.js";

setUpDepot(stored.northWall, stored.shelf);

test("an import is exported by the site's days, and undone", async () => {
  await server.call(
    "POST",
    "/v1/imports?sensor=shelf&file=shelf.csv",
    Buffer.from("Time,RH\n2025-03-01 23:30,51\n2025-03-02 00:30,52\n"),
  );
  await page.visit("/admin/export");
  await fill(page, {
    "Readings of": "Some sensors",
    "=1+1": true,
    "north-wall": true,
    "Last day": "2025-03-01",
    Format: "csv",
  });
  const csv = await downloaded("Download");
  assert.ok(csv.includes(",51") && !csv.includes(",52"), csv);
  await page.visit("/admin/import");
  await submit(page, "Undo");
  assert.deepEqual(await list("/v1/sensors/shelf/readings"), []);
});

test("a long list of imports is shown in pages, newest first", async () => {
  for (let night = 0; night < 52; night++) {
    const file = Buffer.from(`time,rh_pct\n${1740000000 + night * 86400},50\n`);
    await server.call("POST", `/v1/imports?sensor=shelf&file=night-${night}.csv`, file);
  }
  const files = page.getByText(/^night-\d+\.csv$/);
  await page.visit("/admin/import");
  await page.getByRole("link", { name: "Older" }).waitFor();
  assert.deepEqual([await files.count(), await files.first().textContent()], [50, "night-51.csv"]);
  await page.getByRole("link", { name: "Older" }).click();
  await page.getByText("night-0.csv").waitFor();
  assert.deepEqual(await files.allTextContents(), ["night-1.csv", "night-0.csv"]);
});

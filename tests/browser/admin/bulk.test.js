import assert from "node:assert/strict";
import { test } from "node:test";
import { downloaded, eui, list, setUpDepot, stored } from "../support/depot.js";
import { page, server } from "../support/fixture.js";
import { chooseFile, fill, press, see } from "../support/forms.js";

async function applyCsv(task, text, rows, encoding) {
  await press(page, "Many at once");
  await fill(page, { "What to do": task });
  await chooseFile(page, "list.csv", text, encoding);
  await press(page, `Apply ${rows}`);
  await page.locator("dialog .notice").waitFor();
  await page.settle();
  const shown = await page.getByRole("dialog").textContent();
  await press(page, "Close");
  return shown;
}

setUpDepot(stored.northWall);

test("spaces, sensors, placements and calibrations come from CSV, and a repeat adds nothing", async () => {
  await page.visit("/admin/spaces");
  await applyCsv("spaces", 'name;kind;parent\r\nDepot;site;\r\n"Gewölbe; ""alt""";room;Depot\r\n', "2 rows", "latin1");
  const vault = (await list("/v1/spaces")).find(({ parent }) => parent === "depot");
  assert.equal(vault.name, 'Gewölbe; "alt"');

  await page.visit("/admin/sensors");
  await applyCsv("sensors", "id,name\nshelf,=1+1\n", "1 row");
  await press(page, "Many at once");
  const template = await downloaded("Download the list to fill in");
  assert.match(template, /"shelf","'=1\+1"/);
  assert.match(template, /"00:04:A3:0B:00:E1:00:01"/);
  await chooseFile(page, "list.csv", "id,colour\nshelf,red\n");
  await see(page, "The heading “colour” is unknown");
  await page.check();
  await press(page, "Close");
  assert.equal((await applyCsv("sensors", template, "2 rows")).match(/No change/g).length, 2);

  const placements = `sensor,space,from\nnorth-wall,${vault.id},2025-07-01\nshelf,Depot,1/7/2025\nshelf,Attic,\n`;
  for (const outcome of [/Done/, /No change/]) {
    const shown = await applyCsv("placements", placements, "3 rows");
    for (const expected of [outcome, /Write it like 2026-03-01/, /“Attic”/, /2 rows failed/])
      assert.match(shown, expected);
    await applyCsv("calibrations", "sensor;quantity;offset\nshelf;temperature_c;-0,4\n", "1 row");
  }
  assert.deepEqual(
    (await list(`/v1/sensors/${eui}/placements`)).map(({ from }) => from),
    ["2025-06-30T22:00:00Z"],
  );
  assert.deepEqual(
    (await list("/v1/sensors/shelf/calibrations")).map(({ offset }) => offset),
    [-0.4],
  );
});

test("a list that could be read in two ways is refused, and one that only looks different is not", async () => {
  await page.visit("/admin/spaces");
  const spaces = await list("/v1/spaces");
  await applyCsv("spaces", 'sep=;\nName;Kind\n"Gewo\u0308lbe;\u00a0""alt""";room\n', "1 row");
  assert.equal((await list("/v1/spaces")).length, spaces.length);
  const twins = "name,id,kind\nBox,box-1,case\nBox,box-2,case\nBox,,room\n";
  assert.match(await applyCsv("spaces", twins, "3 rows"), /Several are named “Box”/);
  for (const id of ["box-1", "box-2"]) await server.call("DELETE", `/v1/spaces/${id}`);
  for (const { id, name } of spaces) await server.call("PATCH", `/v1/spaces/${id}`, { name });

  await page.visit("/admin/sensors");
  const rows = "Sensor;Quantity;Offset;Due at\nshelf;lux;1.250;\nshelf;temperature_c;\u22120,400;2099-01-01\n";
  assert.match(await applyCsv("calibrations", rows, "2 rows"), /Write 1250, or 1.2500/);
  assert.deepEqual(
    (await list("/v1/sensors/shelf/calibrations")).map(({ offset, due_at }) => [offset, due_at]),
    [[-0.4, "2098-12-31T23:00:00Z"]],
  );
});

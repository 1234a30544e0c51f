// Each form under Manage, checked against what the API then holds.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, before, test } from "node:test";
import { chooseFile, fill, password, press, row, see, submit, uplink } from "./forms.js";
import { openPage, phone, startBrowser, startServer } from "./harness.js";

const eui = "0004A30B00E10001";
let server, browser, page;
const list = async (path) => Object.values(await server.call("GET", path))[0];

function assertHolds(found, expected) {
  assert.deepEqual(Object.fromEntries(Object.keys(expected).map((key) => [key, found[key]])), expected);
}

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

async function downloaded(button) {
  const [download] = await Promise.all([page.waitForEvent("download"), press(page, button)]);
  return readFileSync(await download.path(), "utf8");
}

before(async () => {
  server = await startServer("--no-auth", "--time-zone", "Europe/Berlin");
  browser = await startBrowser();
  page = await openPage(browser, server);
});

after(async () => {
  await browser?.close();
  await server?.stop();
});

test("a field map or a model turns kept uplinks into readings", async () => {
  await server.call("POST", "/v1/uplinks", uplink(eui, { decoded_payload: { "a/b": [68], x: 0.4 } }));
  await page.visit(`/admin/sensors/${eui}`);
  await see(page, "cannot read this sensor’s uplinks yet");
  await submit(page, "Map fields", {
    Temperature: "/a~1b/0",
    "Temperature: unit": "°F",
    "Relative humidity": "/x",
    "Relative humidity: unit": "0 to 1",
  });
  await see(page, "20.0 °C, 40 %RH");
  await submit(page, "Edit", { "Accuracy (± °C)": "0.3" });
  assert.ok((await server.call("GET", `/v1/sensors/${eui}`)).field_map);
  const { name } = (await list("/v1/models")).find((model) => model.name.endsWith("lht65"));
  await submit(page, "Edit", { Model: name });
  await see(page, "20.0 °C, 50 %RH");
  await submit(page, "Add a calibration", { "Offset (%RH)": "-2", From: "2025-01-01T00:00" });
  await submit(page, "Edit", { Note: "Salt test" }, row(page, "−2 %RH"));
  assert.equal((await server.call("GET", `/v1/sensors/${eui}`)).latest.rh_pct, 48);
  await page.check();
});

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

test("connections, mail, reports and destinations keep their secrets when edited, and show their failures", async () => {
  // The server's own port speaks neither MQTT nor SMTP.
  const Port = new URL(server.url).port;
  await page.visit("/admin/connections");
  await submit(page, "Add a connection", {
    Host: "127.0.0.1",
    "Application ID": "museum",
    "API key": "NNSXS.A.B",
    Port,
    "Address for backfill": server.url,
    "Switched on": false,
  });
  await submit(page, "Edit", { Name: "TTN", "Switched on": true, "Take uplinks by MQTT": false });
  assertHolds((await list("/v1/connections"))[0], { name: "TTN", has_secret: true, mqtt: false, backfill: true });
  await see(page, "Backfill:");
  await submit(page, "Backfill");
  await page.check();
  await submit(page, "Delete");

  await page.visit("/admin/destinations");
  await submit(page, "Set a mail server", { Host: "127.0.0.1", "Sender’s address": "dewline@example.org", Port });
  await page.visit("/admin/reports");
  await submit(page, "Add a schedule", {
    "Report on": "Depot",
    Addresses: "lender@example.org",
    "Judge by": "Our Störe",
  });
  await submit(page, "Edit", { "How often": "Every quarter" });
  assertHolds((await list("/v1/report-schedules"))[0], {
    space: "depot",
    every: "3mo",
    guideline: "our-store",
    csv: true,
  });
  await page.visit("/admin/destinations");
  await submit(page, "Remove");
  await submit(page, "Add a destination", {
    Name: "Care",
    Addresses: "a@example.org; b@example.org",
    "Send a weekly digest": true,
  });
  await submit(page, "Add a destination", { Kind: "Slack", Address: `${server.url}/hook`, Headers: "X-Key: 1" });
  await submit(page, "Edit", { "Only after (minutes)": "90" }, row(page, "Slack · 127.0.0.1"));
  const [care, slack] = await list("/v1/destinations");
  assertHolds(care, { to: ["a@example.org", "b@example.org"], weekly_digest: true, server_warnings: true });
  assertHolds(slack, { escalate_after_s: 5400, header_names: ["X-Key"], host: new URL(server.url).host });
  await press(row(page, "Slack · 127.0.0.1"), "Send a test");
  await see(page, "The test did not reach Slack.");
  await server.call("POST", "/v1/readings", [{ sensor: "drain", time: Date.now(), leak: true }]);
  await press(row(page, "a@example.org").filter({ hasText: "Water leak" }), "Try now");
  await page.check();
});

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

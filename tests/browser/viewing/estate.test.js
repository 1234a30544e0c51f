// The pages with more rooms, sensors and alerts than fit on a screen.
import assert from "node:assert/strict";
import { test } from "node:test";
import { seedEstate } from "../support/estate.js";
import { page, server, setUp } from "../support/fixture.js";
import { press } from "../support/forms.js";

setUp(["--no-auth"], () => seedEstate(server, 180, 0.25));

const tileNames = () => page.locator(".tile h3").allTextContents();
const search = (text, scope = page) => scope.getByRole("searchbox").first().fill(text);

test("a search puts the room of that very name first, and knows the site around a floor", async () => {
  await page.visit("/overview");
  await search("store 1");
  assert.equal((await tileNames())[0], "Store 1");
  await search("depot library");
  assert.deepEqual((await tileNames()).sort(), ["Library 17", "Library 2", "Library 32", "Library 47"]);

  await page.visit("/spaces/abbey");
  assert.equal((await tileNames()).length, 18);
  await search("chapel");
  assert.deepEqual((await tileNames()).sort(), ["Chapel 18", "Chapel 3", "Chapel 33", "Chapel 48"]);
});

test("long lists show their first rows, and are searched whole", async () => {
  const links = () => page.locator("tbody a").allTextContents();
  await page.visit("/admin/sensors");
  await page.getByText("50 of 180").waitFor();
  await search("sensor 179");
  assert.deepEqual(await links(), ["Sensor 179"]);
  await page.visit("/admin/spaces");
  await search("floor");
  assert.deepEqual(await links(), ["Floor 0, Abbey", "Floor 0, Castle", "Floor 0, Depot"]);
});

test("a choice from a long list outlasts the next search", async () => {
  await page.visit("/admin/sensors/s0");
  await press(page, "Place in a space");
  const dialog = page.getByRole("dialog");
  const list = dialog.getByLabel("Space", { exact: true });
  await search("library 52", dialog);
  assert.deepEqual(
    (await list.locator("option").allTextContents()).map((text) => text.trim()),
    ["Choose…", "Library 52"],
  );
  await list.selectOption("room-52");
  await search("gallery", dialog);
  await page.check();
  await press(dialog, "Place");
  await dialog.waitFor({ state: "detached" });
  assert.ok((await server.call("GET", "/v1/spaces/room-52")).sensors.includes("s0"));

  await page.visit("/admin/export");
  await page.getByLabel("Readings of").selectOption("sensor");
  for (const name of ["Sensor 178", "Sensor 179"]) {
    await search(name);
    await page.getByLabel(name).check();
  }
  const sent = await page.locator("main form").evaluate((form) => new FormData(form).getAll("sensor"));
  assert.deepEqual(sent, ["s178", "s179"]);
});

test("an answer that is slower than the events is still shown, and is asked for once more", async () => {
  await page.visit("/overview");
  await page.getByText("Live", { exact: true }).waitFor();
  const held = [];
  await page.route("**/v1/today*", (route) => held.push(route));
  await Promise.all([page.waitForRequest("**/v1/today*"), page.goto("/#/")]);
  const counted = page.waitForRequest(/alerts\?state=open/);
  await server.call("POST", "/v1/readings", [{ sensor: "s1", time: Math.floor(Date.now() / 1000), leak: true }]);
  await (await counted).response();
  assert.equal(held.length, 1);
  const again = page.waitForRequest("**/v1/today*");
  await held[0].continue();
  await page.locator(".today-item").first().waitFor();
  await again;
  await page.unroute("**/v1/today*");
});

test("alerts beyond the first page are listed and acknowledged too", async () => {
  const { alerts } = await server.call("GET", "/v1/alerts?state=open");
  await page.route("**/v1/alerts?state=unresolved*", (route) =>
    route.continue({ url: `${route.request().url()}&limit=20` }),
  );
  await page.visit("/alerts");
  assert.ok(alerts.length > 40);
  await press(page, `Acknowledge all ${alerts.length}`);
  await press(page.getByRole("dialog"), "Acknowledge");
  await page.getByRole("button", { name: /Acknowledge all/ }).waitFor({ state: "detached" });
  assert.deepEqual((await server.call("GET", "/v1/alerts?state=open")).alerts, []);
});

import { test } from "node:test";
import { assertHolds, list, setUpDepot, stored } from "../support/depot.js";
import { page, server } from "../support/fixture.js";
import { press, row, see, submit } from "../support/forms.js";

setUpDepot(stored.depot, stored.guideline);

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

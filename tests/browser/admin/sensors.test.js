import assert from "node:assert/strict";
import { test } from "node:test";
import { eui, list, setUpDepot } from "../support/depot.js";
import { page, server } from "../support/fixture.js";
import { row, see, submit, uplink } from "../support/forms.js";

setUpDepot();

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

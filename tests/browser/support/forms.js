// Filling in forms as a user does: by their labels.
import assert from "node:assert/strict";

export const password = "damp crypt lantern";
export const markup = '<img src=x onerror="console.error(1)">';

export const press = (scope, name) => scope.getByRole("button", { name, exact: true }).click();
export const see = (scope, text) => scope.getByText(text).first().waitFor();
export const row = (page, text) => page.getByRole("row").filter({ hasText: text });

/** A string is typed or chosen, and a boolean ticks a box. */
export async function fill(scope, fields) {
  for (const [label, value] of Object.entries(fields)) {
    const field = scope.getByLabel(label, { exact: true });
    const tag = await field.evaluate((element) => {
      element.closest("details")?.setAttribute("open", "");
      return element.tagName;
    });
    if (typeof value === "boolean") await field.setChecked(value);
    else await (tag === "SELECT" ? field.selectOption(value) : field.fill(value));
  }
}

/** Presses a button in `scope`, fills in the dialog that opens, and submits it. */
export async function submit(page, button, fields = {}, scope = page) {
  await press(scope, button);
  const dialog = page.getByRole("dialog");
  await fill(dialog, fields);
  await dialog.locator("[type=submit]").click();
  await page.waitForFunction(() => !document.querySelector("dialog") || document.querySelector("dialog [role=alert]"));
  assert.deepEqual(await dialog.getByRole("alert").allTextContents(), []);
  await page.settle();
}

export function chooseFile(scope, name, text, encoding = "utf8") {
  return scope
    .locator("[type=file]")
    .setInputFiles({ name, mimeType: "text/csv", buffer: Buffer.from(text, encoding) });
}

export async function logIn(page, name, typed = password) {
  await fill(page, { Name: name, Password: typed });
  await press(page, "Log in");
}

/** A Things Stack message from a Dragino LHT65 at 20 °C and 50 %RH, unless `message` says otherwise. */
export function uplink(eui, message = { version_ids: { brand_id: "dragino", model_id: "lht65" } }) {
  const frm_payload = Buffer.from("cbb807d001f4007fff7fff", "hex").toString("base64");
  return {
    end_device_ids: { device_id: "north-wall", dev_eui: eui },
    uplink_message: { f_port: 2, f_cnt: 1, frm_payload, received_at: new Date().toISOString(), ...message },
  };
}

// The site on which the pages under Manage are tested, and checks of what the API then holds.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { page, server, setUp } from "./fixture.js";
import { press, uplink } from "./forms.js";

export const eui = "0004A30B00E10001";

/** What a test may ask to find stored. */
export const stored = {
  northWall: ({ call }) => call("POST", "/v1/uplinks", uplink(eui)),
  shelf: ({ call }) => call("POST", "/v1/sensors", { id: "shelf", name: "=1+1" }),
  depot: ({ call }) => call("POST", "/v1/spaces", { name: "Depot", kind: "site" }),
  guideline: ({ call }) => call("POST", "/v1/guidelines", { name: "our-store", title: "Our Störe", max_rh_pct: 55 }),
};

export function setUpDepot(...seeds) {
  setUp(["--no-auth", "--time-zone", "Europe/Berlin"], async () => {
    for (const seed of seeds) await seed(server);
  });
}

export const list = async (path) => Object.values(await server.call("GET", path))[0];

export function assertHolds(found, expected) {
  assert.deepEqual(Object.fromEntries(Object.keys(expected).map((key) => [key, found[key]])), expected);
}

export async function downloaded(button) {
  const [download] = await Promise.all([page.waitForEvent("download"), press(page, button)]);
  return readFileSync(await download.path(), "utf8");
}

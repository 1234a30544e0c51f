// The site on which the pages that show readings are tested.
import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { page, server, setUp } from "./fixture.js";

export const hostile = `<img src=x onerror=alert(1)><b id="injected">&amp;`;
export const hour = 3600;
export const day = 24 * hour;
export const now = Math.floor(Date.now() / 1000);
export const iso = (time) => new Date(time * 1000).toISOString().replace(".000", "");

export let alertId;

function readings(sensor, from, to, values) {
  const count = Math.floor((to - from) / 1800) + 1;
  return Array.from({ length: count }, (_, i) => ({ sensor, time: from + i * 1800, ...values }));
}

/** A crypt with a wet wall and a gap from 20 to 10 days ago, a steady gallery, and a logger that has stopped. */
export async function seedMuseum({ call }) {
  await call("POST", "/v1/sensors", { id: "wall", name: `Sensor ${hostile}` });
  await call("POST", "/v1/spaces", { id: "crypt", name: `Crypt ${hostile}` });
  await call("POST", "/v1/spaces/crypt/placements", { sensor: "wall", from: now - 40 * day });
  await call("POST", "/v1/spaces/crypt/guidelines", { guideline: "bizot", from: now - 40 * day });
  await call("POST", "/v1/spaces/crypt/notes", { text: `Note ${hostile}`, from: now - 25 * day });
  const wet = { temperature_c: 15, rh_pct: 90, surface_temperature_c: 12 };
  await call("POST", "/v1/readings", [
    ...readings("wall", now - 30 * day, now - 20 * day, wet),
    ...readings("wall", now - 10 * day, now, wet),
    ...readings("gallery", now - 30 * day, now - 1800, { temperature_c: 15, rh_pct: 40 }),
    ...readings("logger", now - 30 * day, now - 3 * day, { temperature_c: 14, rh_pct: 41 }),
  ]);
}

export async function condensationAlert({ call }) {
  for (let tries = 0; tries < 300; tries++) {
    const [alert] = (await call("GET", "/v1/alerts?kind=condensation")).alerts;
    if (alert) return alert.id;
    await sleep(100);
  }
  assert.fail("No alert opened");
}

export function setUpMuseum() {
  setUp(["--no-auth", "--time-zone", "America/New_York"], async () => {
    await seedMuseum(server);
    alertId = await condensationAlert(server);
  });
}

export const button = (name, within = page) => within.getByRole("button", { name, exact: true });

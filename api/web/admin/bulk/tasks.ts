import { api, checkedByServer } from "../../lib/api";
import type { Placement, SpaceKind } from "../../lib/types";
import { keyInUnits } from "../../lib/units";
import { Site } from "../common/site";
import { calibrationStart } from "../sensors/calibrations";
import { placementPath, placeSensor } from "../spaces/placements";
import { numberIn, timeIn, type CsvRow } from "./csv";
import type { BulkTask } from "./dialog";

/** Texts that look alike are the same, however their accents and blanks were typed. */
const normalized = (text: string) => text.normalize().replace(/\s+/g, " ").toLowerCase();
const same = (a: string, b: string) => normalized(a) === normalized(b);

function onlyOne<T>(found: T[], name = ""): T | undefined {
  if (found.length > 1) throw new Error(`Several are named “${name}”. Give the id instead.`);
  return found[0];
}

/** By id, or else by name. Templates write an EUI with colons, or a spreadsheet might take it for a number. */
function lookUp<T extends { id: string; name: string }>(all: T[], cell: string): T | undefined {
  const eui = /^[\da-f]{2}([:-][\da-f]{2}){7}$/i.test(cell) ? cell.replace(/[:-]/g, "") : cell;
  const named = all.filter(({ name }) => same(name, cell));
  return all.find(({ id }) => same(id, eui)) ?? onlyOne(named, cell);
}

function idIn(row: CsvRow, column: string, all: { id: string; name: string }[]): string {
  const found = lookUp(all, row[column] ?? "");
  if (!found) throw new Error(`${column}: There is none with the id or name “${row[column] ?? ""}”.`);
  return found.id;
}

const idAsText = (id: string) => (/^[\dA-F]{16}$/.test(id) ? id.replace(/..(?!$)/g, "$&:") : id);

export function sensorsTask(site: Site): BulkTask {
  return {
    name: "sensors",
    title: "Add sensors, or set their names and models",
    help: "A new id adds a sensor. An empty cell changes nothing.",
    columns: ["id", "name", "model"],
    template: site.sensors.map(({ id, name, model }) => ({ id: idAsText(id), name, model: model ?? "" })),
    apply: async ({ id = "", name, model }) => {
      const existing = lookUp(site.sensors, id);
      if (!existing) return site.sensors.push(await api.post("/v1/sensors", { body: { id, name, model } }));
      const changes = {
        ...(name && name !== existing.name && { name }),
        ...(model && model !== existing.model && { model }),
      };
      return (
        Object.keys(changes).length > 0 && api.patch("/v1/sensors/{id}", { path: { id: existing.id }, body: changes })
      );
    },
  };
}

export function spacesTask(site: Site): BulkTask {
  return {
    name: "spaces",
    title: "Add or change spaces",
    help: "The kind is site, room or case. List a parent before the spaces within it. Put blanks between materials. Leave the id empty for a new space; other empty cells change nothing.",
    columns: ["name", "id", "kind", "parent", "materials"],
    template: site.spaces.map(({ id, name, kind, parent, materials }) => ({
      id,
      name,
      kind,
      parent: parent ?? "",
      materials: materials.join(" "),
    })),
    apply: async (row) => {
      const parent = row.parent && idIn(row, "parent", site.spaces);
      const settings = {
        name: row.name,
        kind: checkedByServer<SpaceKind>(row.kind?.toLowerCase()),
        parent,
        materials: row.materials?.split(/[\s,;]+/),
      };
      const matches = site.spaces.filter((space) =>
        row.id ? same(space.id, row.id) : same(space.name, row.name ?? "") && (!parent || parent === space.parent),
      );
      const existing = onlyOne(matches, row.name);
      if (existing) return api.patch("/v1/spaces/{id}", { path: { id: existing.id }, body: settings });
      return site.spaces.push({
        ...(await api.post("/v1/spaces", { body: { id: row.id, ...settings } })),
        depth: 0,
      });
    },
  };
}

export function placementsTask(site: Site): BulkTask {
  return {
    name: "placements",
    title: "Place sensors in spaces",
    help: "Give ids or names. With no “from”, a sensor that was never placed counts from its first reading, and any other from now. The role is air, cold_spot or outdoor. Write dates like 2026-03-01.",
    columns: ["sensor", "sensor_name", "space", "from", "to", "role"],
    template: site.sensors.map(({ id, name }) => ({
      sensor: idAsText(id),
      sensor_name: name,
      space: site.spacesOf(id)[0]?.id,
    })),
    apply: async (row) => {
      if (!row.space) return false;
      const [sensor, space] = [idIn(row, "sensor", site.sensors), idIn(row, "space", site.spaces)];
      const role = checkedByServer<Placement["role"]>(row.role?.toLowerCase());
      const settings = { from: timeIn(row, "from"), to: timeIn(row, "to"), role };
      const { placements } = await api.get("/v1/sensors/{id}/placements", { path: { id: sensor } });
      const existing = placements.find(
        (one) =>
          one.space === space &&
          (settings.from ? one.from === settings.from : one.to === null || one.to === settings.to),
      );
      if (!existing) return placeSensor(space, sensor, settings);
      const changes = { to: settings.to ?? existing.to, role: settings.role ?? existing.role };
      return (
        (changes.to !== existing.to || changes.role !== existing.role) &&
        api.patch("/v1/spaces/{id}/placements/{number}", { path: placementPath(existing), body: changes })
      );
    },
  };
}

export function calibrationsTask(site: Site): BulkTask {
  return {
    name: "calibrations",
    title: "Record calibrations",
    help: `The offset is added to each value. The quantity is rh_pct or ${keyInUnits("temperature_c")}, say. With no “from”, it counts from the start of today. Write dates like 2026-03-01.`,
    columns: ["sensor", "sensor_name", "quantity", "offset", "from", "due_at", "note"],
    template: site.sensors.map(({ id, name }) => ({ sensor: idAsText(id), sensor_name: name, quantity: "rh_pct" })),
    apply: async (row) => {
      const offset = numberIn(row, "offset", !/temperature|_pct$/.test(row.quantity ?? ""));
      if (offset === null) return false;
      const path = { id: idIn(row, "sensor", site.sensors) };
      const { quantity, note } = row;
      const from = timeIn(row, "from") ?? calibrationStart();
      const { calibrations } = await api.get("/v1/sensors/{id}/calibrations", {
        path,
        query: { units: quantity?.endsWith("_f") ? "imperial" : "metric" },
      });
      const existing = calibrations.find(
        (one) => one.quantity === quantity && one.from === from && one.offset === offset,
      );
      const due = timeIn(row, "due_at");
      if (!existing)
        return api.post("/v1/sensors/{id}/calibrations", { path, body: { quantity, offset, from, due_at: due, note } });
      const changes = { due_at: due ?? existing.due_at, note: note ?? existing.note };
      return (
        (changes.due_at !== existing.due_at || changes.note !== existing.note) &&
        api.patch("/v1/sensors/{id}/calibrations/{number}", { path: { ...path, number: existing.id }, body: changes })
      );
    },
  };
}

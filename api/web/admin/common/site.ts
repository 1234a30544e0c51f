// The sensors and spaces, which most pages need for their names and choices.
import { api } from "../../lib/api";
import { useLoad, type Load } from "../../lib/load";
import { units } from "../../lib/preferences";
import type { Sensor, Space } from "../../lib/types";
import type { Options } from "../../ui/form";

const byName = (a: { name: string }, b: { name: string }) => a.name.localeCompare(b.name, undefined, { numeric: true });

export class Site {
  readonly sensors: Sensor[];
  /** Each is followed by those within it. */
  readonly spaces: (Space & { depth: number })[];

  constructor(sensors: Sensor[], spaces: Space[]) {
    const within = (parent: string | null, depth: number): Site["spaces"] =>
      spaces
        .filter((space) => space.parent === parent)
        .sort(byName)
        .flatMap((space) => [{ ...space, depth }, ...within(space.id, depth + 1)]);
    this.sensors = sensors.sort(byName);
    this.spaces = within(null, 0);
  }

  sensorName = (id: string): string => this.sensors.find((sensor) => sensor.id === id)?.name ?? id;
  spaceName = (id: string): string => this.spaces.find((space) => space.id === id)?.name ?? id;
  spacesOf = (sensor: string): Space[] => this.spaces.filter((space) => space.sensors.includes(sensor));

  get sensorOptions(): Options {
    return this.sensors.map(({ id, name }) => [id, name]);
  }

  /** For tick boxes, which stand in columns and so cannot show the tree. */
  get spaceChoices(): Options {
    return this.spaces.map(({ id, name }) => [id, name]);
  }

  get spaceOptions(): Options {
    return this.spaces.map(({ id, name, depth }) => [id, "\u2003".repeat(depth) + name]);
  }
}

export function useSite(): Load<Site> {
  return useLoad("site", async (signal) => {
    const [{ sensors }, { spaces }] = await Promise.all([
      api.get("/v1/sensors", { query: { units: units.value }, signal }),
      api.get("/v1/spaces", { signal }),
    ]);
    return new Site(sensors, spaces);
  });
}

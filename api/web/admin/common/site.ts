// The sensors and spaces, which most pages need for their names and choices.
import { api } from "../../lib/api";
import { useLoad, type Load } from "../../lib/load";
import { units } from "../../lib/preferences";
import type { Sensor, Space } from "../../lib/types";
import type { Options } from "../../ui/form";

const collator = new Intl.Collator(undefined, { numeric: true });
const byName = (a: { name: string }, b: { name: string }) => collator.compare(a.name, b.name);

export class Site {
  readonly sensors: Sensor[];
  /** Each is followed by those within it. Where two have one name, the `label` adds the space around each. */
  readonly spaces: (Space & { depth: number; label: string })[];
  private readonly sensorNames: Map<string, string>;
  private readonly spacesBySensor = new Map<string, Space[]>();

  constructor(sensors: Sensor[], spaces: Space[]) {
    const isUnique = (space: Space) => !spaces.some((other) => other !== space && other.name === space.name);
    const within = (parent?: Site["spaces"][number]): Site["spaces"] =>
      spaces
        .filter((space) => space.parent === (parent?.id ?? null))
        .sort(byName)
        .map((space) => ({
          ...space,
          depth: parent ? parent.depth + 1 : 0,
          label: !parent || isUnique(space) ? space.name : `${space.name}, ${parent.label}`,
        }))
        .flatMap((space) => [space, ...within(space)]);
    this.sensors = sensors.sort(byName);
    this.spaces = within();
    this.sensorNames = new Map(sensors.map(({ id, name }) => [id, name]));
    for (const space of this.spaces) {
      for (const sensor of space.sensors) this.spacesBySensor.set(sensor, [...this.spacesOf(sensor), space]);
    }
  }

  sensorName = (id: string): string => this.sensorNames.get(id) ?? id;
  spaceName = (id: string): string => this.spaces.find((space) => space.id === id)?.name ?? id;
  spacesOf = (sensor: string): Space[] => this.spacesBySensor.get(sensor) ?? [];

  get sensorOptions(): Options {
    return this.sensors.map(({ id, name }) => [id, name]);
  }

  /** For tick boxes, which stand in columns and so cannot show the tree. */
  get spaceChoices(): Options {
    return this.spaces.map(({ id, label }) => [id, label]);
  }

  get spaceOptions(): Options {
    return this.spaces.map(({ id, label, depth }) => [id, "\u2003".repeat(depth) + label]);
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

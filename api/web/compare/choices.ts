import { hasClimate } from "../lib/reading";
import { pathOf, type Subject } from "../lib/subject";
import type { Overview, Reading } from "../lib/types";

export interface Choice {
  subject: Subject;
  /** Names it in the address. */
  path: string;
  name: string;
  /** Tells a sensor from a space of the same name. */
  label: string;
  latest: Reading | null;
  isOutdoors: boolean;
}

/** The spaces and then the sensors that have a temperature or an RH, each worst first. */
export function choicesIn({ spaces, sensors }: Overview): Choice[] {
  const all = [
    ...spaces.map(({ id, name, latest }): Omit<Choice, "path"> => ({
      subject: { kind: "spaces", id },
      name,
      label: name,
      latest,
      isOutdoors: false,
    })),
    ...sensors.map(({ id, name, latest, role }): Omit<Choice, "path"> => ({
      subject: { kind: "sensors", id },
      name,
      label: spaces.length ? `${name} (sensor)` : name,
      latest,
      isOutdoors: role === "outdoor",
    })),
  ];
  return all.filter(({ latest }) => hasClimate(latest)).map((choice) => ({ ...choice, path: pathOf(choice.subject) }));
}

export const optionsOf = (choices: Choice[]) =>
  choices
    .map(({ path, label }) => [path, label] as const)
    .sort((a, b) => a[1].localeCompare(b[1], "en", { numeric: true }));

export const colors = ["humidity", "temperature", "dew-point", "cold-spot", "series-5", "series-6"];

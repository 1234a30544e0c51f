// Figures as people read them. The server converts units: ask with `units: units.value`, and read with `degrees`.
import { units } from "./preferences";

export type Figure = number | null | undefined;

/** Fields that end in _c or _f, by the `units` that were asked for. */
export type InDegrees<Name extends string, T = number | null> = Partial<Record<`${Name}_${"c" | "f"}`, T>>;

type DegreeName<Key> = Key extends `${infer Name}_c` ? Name : never;

/** `degrees(reading, "dew_point")` is `dew_point_c` or `dew_point_f`, whichever came. */
export function degrees<R extends object, Name extends DegreeName<keyof R>>(
  record: R | null | undefined,
  name: Name,
): R[`${Name}_c` & keyof R] | undefined {
  const fields = (record ?? {}) as Record<string, R[`${Name}_c` & keyof R]>;
  return fields[`${name}_c`] ?? fields[`${name}_f`];
}

export const degreeSymbol = (): string => (units.value === "metric" ? "°C" : "°F");

/** "temperature_c" or "temperature_f". */
export const degreeKey = (name: string): string => `${name}_${units.value === "metric" ? "c" : "f"}`;

export const isKnown = (value: Figure): value is number => typeof value === "number";

const formats = new Map<number, Intl.NumberFormat>();

export function formatNumber(value: Figure, decimals = 0): string {
  if (!isKnown(value)) return "–";
  const format =
    formats.get(decimals) ??
    new Intl.NumberFormat("en", { minimumFractionDigits: decimals, maximumFractionDigits: decimals });
  formats.set(decimals, format);
  return format.format(Number(value.toFixed(decimals)) || 0).replace("-", "−");
}

export function formatUnit(value: Figure, unit: string, decimals = 0): string {
  return isKnown(value) ? `${formatNumber(value, decimals)}${unit && "\u00a0"}${unit}` : "–";
}

export const formatDegrees = (value: Figure, decimals = 1): string => formatUnit(value, degreeSymbol(), decimals);

export const formatPercent = (value: Figure, decimals = 0): string => formatUnit(value, "%", decimals);

/** Keeps the figures in a sentence of the server's on the same line as their units. */
export const withNonBreakingUnits = (sentence: string): string => sentence.replace(/(\d) (?=[°%])/g, "$1\u00a0");

/** "1 sensor", "1,200 sensors". */
export const formatCount = (count: number, noun: string): string =>
  `${formatNumber(count)} ${noun}${count === 1 ? "" : "s"}`;

/** "needs_model" gives "Needs model". */
export const sentenceCase = (name: string): string =>
  name.charAt(0).toUpperCase() + name.slice(1).replace(/[_-]/g, " ");

// The server converts values, and ends their keys with the unit: `temperature_c` or `temperature_f`.
// openapi.yaml describes only the metric keys, so the code names a field by its metric key and translates it here.
import { units } from "./preferences";

const conversions = [
  { metric: { ending: "_c", symbol: "°C" }, imperial: { ending: "_f", symbol: "°F" } },
  { metric: { ending: "_g_m3", symbol: "g/m³" }, imperial: { ending: "_gr_ft3", symbol: "gr/ft³" } },
  { metric: { ending: "_g_kg", symbol: "g/kg" }, imperial: { ending: "_gr_lb", symbol: "gr/lb" } },
  { metric: { ending: "_pa", symbol: "Pa" }, imperial: { ending: "_inhg", symbol: "inHg" } },
  { metric: { ending: "_kj_kg", symbol: "kJ/kg" }, imperial: { ending: "_btu_lb", symbol: "Btu/lb" } },
  { metric: { ending: "_km_h", symbol: "km/h" }, imperial: { ending: "_mph", symbol: "mph" } },
];

const conversionOf = (metricKey: string) => conversions.find(({ metric }) => metricKey.endsWith(metric.ending));

/** The key in the units that are shown. It keeps the metric key's type, so that tsc can check it against the API. */
export function keyInUnits<Key extends string>(metricKey: Key, system = units.value): Key {
  const conversion = conversionOf(metricKey);
  if (!conversion) return metricKey;
  return (metricKey.slice(0, -conversion.metric.ending.length) + conversion[system].ending) as Key;
}

/** `readField(reading, "dew_point_c")` is `dew_point_c` or `dew_point_f`, whichever the answer has. */
export function readField<Fields extends object, Key extends keyof Fields & string>(
  fields: Fields | null | undefined,
  metricKey: Key,
): Fields[Key] | undefined {
  return fields?.[metricKey] ?? fields?.[keyInUnits(metricKey, "imperial")];
}

/** The symbol of the unit that is shown, or "" for a field that is never converted. */
export const unitSymbol = (metricKey: string): string => conversionOf(metricKey)?.[units.value].symbol ?? "";

export const degreeSymbol = (): string => unitSymbol("temperature_c");

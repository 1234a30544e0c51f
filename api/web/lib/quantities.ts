import type { Options } from "../ui/form";

const quantityTitles: Record<string, string> = {
  temperature_c: "Temperature",
  rh_pct: "Relative humidity",
  dew_point_c: "Dew point",
  surface_temperature_c: "Surface temperature",
  surface_rh_pct: "Surface RH",
  probe_temperature_c: "Probe temperature",
  lux: "Light",
  uv_uw_lm: "UV",
  co2_ppm: "CO₂",
  leak: "Leak",
  wind_km_h: "Wind",
  battery_v: "Battery voltage",
  battery_pct: "Battery level",
};

/** For a reading's key in either units. */
export const quantityTitle = (key: string): string => quantityTitles[key.replace(/_f$/, "_c")] ?? key;
export const quantityOptions = (...keys: string[]): Options => keys.map((key) => [key, quantityTitle(key)]);

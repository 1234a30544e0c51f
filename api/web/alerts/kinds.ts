import type { AlertKind } from "../lib/types";

export interface AlertKindInfo {
  title: string;
  /** The labels of the limits that it takes. */
  min?: string;
  max?: string;
  /** What raises it when it has no limit. */
  when?: string;
  followsClock?: boolean;
}

export const alertKinds: Record<AlertKind, AlertKindInfo> = {
  band: { title: "Outside limits", min: "Below", max: "Above", when: "Beyond the space’s guideline" },
  swing: { title: "Daily swing", max: "Swing over", when: "Beyond the space’s guideline" },
  mold: { title: "Mold", min: "Germination within" },
  condensation: { title: "Condensation", min: "Dew point margin under" },
  corrosion: { title: "Corrosion", max: "Humidity over" },
  light: { title: "Light dose", max: "The year’s dose over", when: "Beyond the space’s budget" },
  leak: { title: "Leak", when: "A sensor is wet" },
  silent: { title: "Silent sensor", when: "Four reports are missed", followsClock: true },
  network: { title: "Network", followsClock: true },
  needs_model: { title: "Sensor needs a model", when: "Its uplinks give no readings", followsClock: true },
  battery: { title: "Battery", min: "Under", when: "The voltage has dropped" },
  calibration_due: { title: "Calibration due", min: "Due within", followsClock: true },
};

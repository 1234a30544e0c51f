import type { Hazard, Levels } from "./types";

export const hazards: Hazard[] = ["mold", "condensation", "corrosion", "mechanical", "chemical", "light"];

export const hazardNames: Record<keyof Levels, string> = {
  mold: "Mold",
  condensation: "Condensation",
  corrosion: "Corrosion",
  mechanical: "Mechanical damage",
  chemical: "Chemical ageing",
  light: "Light",
  guidelines: "Guideline",
};

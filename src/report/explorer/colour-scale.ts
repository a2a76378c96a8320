import { formatNumber } from "../format.js";

/** From blue for low to red for high, as red, green and blue. */
const STOPS = [
  [33, 102, 172],
  [127, 180, 216],
  [243, 227, 163],
  [238, 143, 79],
  [178, 24, 43],
];
/** Where on the ramp lies the colour of values that are all alike. */
const UNIFORM_SHARE = 0.25;

export interface ColourScale {
  readonly colourOf: (value: number) => string;
  /** The legend's two ends. Where all values are alike, `low` is empty. */
  readonly low: string;
  readonly high: string;
}

/** `share` runs from 0 to 1. */
export function rampColour(share: number): string {
  const position = Math.max(0, Math.min(1, share)) * (STOPS.length - 1);
  const below = Math.min(STOPS.length - 2, Math.floor(position));
  const channels = STOPS[below].map((from, k) => from + (position - below) * (STOPS[below + 1][k] - from));
  return `#${channels.map((channel) => Math.round(channel).toString(16).padStart(2, "0")).join("")}`;
}

/** Colours from low to high. A few extreme values would wash out the rest, so one in fifty may lie off each end. */
export function colourScale(values: readonly number[], unit: string, digits: number = 2): ColourScale {
  const sorted = values.toSorted((a, b) => a - b);
  const cut = Math.floor(sorted.length / 50);
  const resolution = 10 ** -digits;
  const [least, most] = [sorted[0], sorted[sorted.length - 1]];
  const trimmed = [sorted[cut], sorted[sorted.length - 1 - cut]];
  const [low, high] = trimmed[1] - trimmed[0] > resolution ? trimmed : [least, most];
  if (!(high - low > resolution))
    return {
      colourOf: () => rampColour(UNIFORM_SHARE),
      low: "",
      high: `${formatNumber(low, digits)} ${unit} throughout`,
    };
  return {
    colourOf: (value) => rampColour((value - low) / (high - low)),
    low: `${least < low - resolution ? "≤ " : ""}${formatNumber(low, digits)}`,
    high: `${most > high + resolution ? "≥ " : ""}${formatNumber(high, digits)} ${unit}`,
  };
}

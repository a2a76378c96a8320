import type { AngleCut, Multipliers, TerminalCut } from "../../../verifier/certificate.js";

/** Of the size of a proof. Rounding at this place costs far less than the solver's own inaccuracy. */
const LAST_PLACE = 1e-8;

/** The cuts without their last digits. Most are idle and keep one or two, which halves a file of many splits. */
export function shortened(multipliers: Multipliers, size: number): Multipliers {
  const power = Math.floor(Math.log10(LAST_PLACE * size));
  const rounded = (value: number, round: (steps: number) => number = Math.round): number =>
    Math.abs(value) < 10 ** (power + 15) ? Number(`${round(value / 10 ** power)}e${power}`) : value;
  // A heavier weight on a square only adds to the sum of squares.
  const terminalCuts = (cuts: readonly TerminalCut[] = []): TerminalCut[] =>
    cuts.map(([terminal, place, p, q, w, current]) => [
      terminal,
      place,
      rounded(p),
      rounded(q),
      rounded(w),
      rounded(current, Math.ceil),
    ]);
  return {
    ...multipliers,
    ratings: terminalCuts(multipliers.ratings),
    boxes: terminalCuts(multipliers.boxes),
    angles: multipliers.angles?.map(([row, re, im, from, to]): AngleCut => [
      row,
      rounded(re),
      rounded(im),
      rounded(from, Math.ceil),
      rounded(to, Math.ceil),
    ]),
  };
}

import type { Network } from "../../../network/network.js";
import { impedanceMagnitude } from "../../../network/pairs.js";
import type { AngleCut, Multipliers, TerminalCut } from "../../../verifier/certificate.js";

/**
 * The cuts of the branches without their last digits. Most are idle and keep few, which halves a file of many splits.
 * The shift that repairs this costs about `loss`. It is the same at every bus, and in the voltages an error in the
 * slope of a power is divided by the impedance.
 */
export function shortened({ buses, branches }: Network, multipliers: Multipliers, loss: number): Multipliers {
  const shift = loss / buses.length;
  const terminalCut = (cut: TerminalCut): TerminalCut => {
    const [terminal, place, p, q, w, current] = cut;
    if (terminal === "bus") return cut;
    const error = shift * Math.min(1, impedanceMagnitude(branches[place - 1]));
    // A heavier weight on a square only adds to the sum of squares.
    return [
      terminal,
      place,
      rounded(p, error),
      rounded(q, error),
      rounded(w, shift),
      rounded(current, error, Math.ceil),
    ];
  };
  return {
    ...multipliers,
    ratings: multipliers.ratings?.map(terminalCut),
    boxes: multipliers.boxes?.map(terminalCut),
    angles: multipliers.angles?.map(([row, re, im, from, to]): AngleCut => [
      row,
      rounded(re, shift),
      rounded(im, shift),
      rounded(from, shift, Math.ceil),
      rounded(to, shift, Math.ceil),
    ]),
  };
}

/** At the first decimal place that is no coarser than `error`. */
function rounded(value: number, error: number, round: (steps: number) => number = Math.round): number {
  const power = Math.floor(Math.log10(error));
  return Math.abs(value) < 10 ** (power + 15) ? Number(`${round(value / 10 ** power)}e${power}`) : value;
}

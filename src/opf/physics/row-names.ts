import type { RowName } from "../../solver/model.js";

/** The constraints of a network, by what their `place` is. The numbers are equations of docs/ac-model.md. */
export type NetworkRowKind =
  // A bus: (4), (14).
  | "balance-p"
  | "balance-q"
  | "current-bus"
  // A branch: (7), (13), (14).
  | "rating-from"
  | "rating-to"
  | "current-from"
  | "current-to"
  | "box-from"
  // A pair of joined buses: (9) to (12). In the AC model an angle limit (8) belongs to a branch.
  | "voltage-drop"
  | "pair-cone"
  | "angle-min"
  | "angle-max"
  | "lifted-high"
  | "lifted-low"
  // A generator.
  | "power-factor"
  | "squared-output";

export interface NetworkRowName extends RowName {
  readonly kind: NetworkRowKind;
  readonly place: number;
  /** Of a cut, the four slopes that a certificate gives for it: see `TerminalCut` and `AngleCut`. */
  readonly slopes?: Slopes | undefined;
}

export type Slopes = readonly [number, number, number, number];

export function rowName(kind: NetworkRowKind, place: number, slopes?: Slopes): NetworkRowName {
  return { kind, place, slopes };
}

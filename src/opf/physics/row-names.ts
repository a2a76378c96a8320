import type { RowName } from "../../solver/model.js";

/** The constraints of a network, by what their `place` is. The numbers are equations of docs/hierarchies.md. */
export type NetworkRowKind =
  // A bus: (4), (13).
  | "balance-p"
  | "balance-q"
  | "current-bus"
  // A branch: (7), (13).
  | "rating-from"
  | "rating-to"
  | "current-from"
  | "current-to"
  // A pair of joined buses: (9) to (12). In the AC model an angle limit (8) belongs to a branch.
  | "voltage-drop"
  | "pair-cone"
  | "angle-min"
  | "angle-max"
  | "lifted-high"
  | "lifted-low"
  // A generator.
  | "power-factor";

export interface NetworkRowName extends RowName {
  readonly kind: NetworkRowKind;
  readonly place: number;
}

export function rowName(kind: NetworkRowKind, place: number): NetworkRowName {
  return { kind, place };
}

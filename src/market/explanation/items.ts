import type { Link } from "../model/move.js";
import type { PricePart } from "../model/price-account.js";
import { NO_PRICE } from "../model/tolerances.js";

/** A part of a price, whose words are put together only if they are asked for. */
export interface Item extends Omit<PricePart, "label" | "text"> {
  readonly rampLimit?: Link["rampLimit"];
  words(): Pick<PricePart, "label" | "text">;
}

/** A setter's account of its price. */
export interface Itemized {
  /** The resource, or what stands in for one. */
  readonly name: string;
  readonly items: readonly Item[];
  summary(): string;
}

export function isWorthShowing({ amount }: Pick<PricePart, "amount">): boolean {
  return Math.abs(amount) > NO_PRICE;
}

export function partOf({ kind, amount, name, period, words }: Item): PricePart {
  // Adding 0 turns −0 into 0.
  return {
    kind,
    amount: amount + 0,
    ...(name !== undefined && { name }),
    ...(period && { period }),
    ...words(),
  };
}

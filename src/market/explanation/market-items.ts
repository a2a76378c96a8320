import { money } from "../../core/wording.js";
import { describeReserve } from "../model/reserves.js";
import { lineName } from "../../network/names.js";
import { isWorthShowing, type Item, type Itemized } from "./items.js";
import type { Cause, Setter, Supplied } from "./margins/margins.js";
import type { PricedDispatch } from "./margins/priced-dispatch.js";
import { capitalized, describeLine, figure } from "./wording.js";

// The accounts of prices that no resource sets.

export function shortfallItems(
  { problem }: PricedDispatch,
  { price, isSurplus }: Extract<Cause, { kind: "shortfall" }>,
  { target }: Setter,
): Itemized {
  const amount = problem.timeline.perHour(price);
  const isEnergy = problem.requirements.all[target.requirement].kind === "energy";
  const [name, what, summary] = !isEnergy
    ? ["penalty", "a shortfall", "One more MW goes unmet."]
    : isSurplus
      ? ["price floor", "spilled supply", "One more MWh is one less that is spilled."]
      : ["price cap", "unserved demand", "One more MWh goes unserved."];
  const words = (): ReturnType<Item["words"]> => ({
    label: `${what}, at the ${name}`,
    text: `${capitalized(what)} is valued at the ${name} of ${money(amount, problem.market.currency)}.`,
  });
  return { name, items: [{ kind: "scarcity", amount, words }], summary: () => summary };
}

/** The other end of a DC line, or the other product of a cascade. */
export function otherSupply({ margin, target }: Setter): Supplied | undefined {
  return margin.supplies.find((supplied) => supplied !== target);
}

export function cascadeItems(dispatch: PricedDispatch, setter: Setter): Itemized {
  const { market, requirements, timeline } = dispatch.problem;
  const other = otherSupply(setter) ?? setter.target;
  const name = describeReserve(market.reserves[requirements.all[other.requirement].place]);
  const amount = timeline.perHour(dispatch.priceOf(other));
  const words = (): ReturnType<Item["words"]> => ({
    label: `the price of ${name}`,
    text: `The price of ${name} is ${money(amount, market.currency)}.`,
  });
  const summary = (): string => `One more MW is taken from ${name}, since the better product serves both.`;
  return { name, items: [{ kind: "reserve", amount, name, words }], summary };
}

/** What a DC line adds to the price at its other end. */
export function transferItems(
  dispatch: PricedDispatch,
  { line, cost }: Extract<Cause, { kind: "dc-line" }>,
  setter: Setter,
): Itemized {
  const { market, timeline } = dispatch.problem;
  const network = market.network as NonNullable<typeof market.network>;
  const [other, { target }] = [otherSupply(setter), setter];
  const name = lineName(network, "dcLines", line.row);
  const described = (): string => describeLine(network, "dcLines", line.row);
  const lostMw = other ? -other.mw / target.mw - 1 : 0;
  const price = other ? timeline.perHour(dispatch.priceOf(other)) : 0;
  const fee = timeline.perHour(cost / target.mw);
  const items: Item[] = [
    {
      kind: "losses",
      amount: lostMw * price,
      name,
      words: () => ({
        label: `the losses on ${described()}`,
        text: `${capitalized(described())} loses ${figure(lostMw)} MW ${lostMw > 0 ? "more" : "less"}, at ${money(price, market.currency)}.`,
      }),
    },
    {
      kind: "dc-line",
      amount: fee,
      name,
      words: () => ({
        label: `the cost of ${described()}`,
        text: `The transfer over ${described()} costs ${money(fee, market.currency)}.`,
      }),
    },
  ];
  return { name, items: items.filter(isWorthShowing), summary: () => `It comes over ${described()}.` };
}

import { sumOf } from "../../../core/sum.js";
import type { GridDcLine } from "../../../network/grid.js";
import { slopeOf } from "../../../opf/dispatch/cost.js";
import type { Move, QuantityChange } from "../../model/move.js";
import { isWithin, NO_PRICE, TOUCH_MW } from "../../model/tolerances.js";
import type { PricedDispatch, PriceKey } from "./priced-dispatch.js";

/** What a requirement receives in a period. */
export interface Supplied extends PriceKey {
  readonly mw: number;
}

export type Cause =
  | { readonly kind: "resource"; readonly resource: number; readonly move: Move }
  | { readonly kind: "shortfall"; readonly price: number; readonly isSurplus: boolean }
  | { readonly kind: "dc-line"; readonly line: GridDcLine; readonly cost: number }
  | { readonly kind: "cascade" };

/** Something that the market can do more of, at a cost that is just what it supplies is worth. */
export interface Margin {
  readonly cause: Cause;
  readonly supplies: readonly Supplied[];
  readonly isReversible: boolean;
}

/** A margin, read as the account of one of the prices that it earns. */
export interface Setter {
  readonly margin: Margin;
  readonly target: Supplied;
}

/** What changes in a resource's quantities give the requirements, each requirement and period once. */
export function suppliedBy(
  { problem }: PricedDispatch,
  resource: number,
  changes: readonly QuantityChange[],
): Supplied[] {
  const all: { requirement: number; period: number; mw: number }[] = [];
  for (const { quantity, period, amount } of changes) {
    for (const supply of problem.resources[resource].supplies) {
      if (supply.quantity !== quantity) continue;
      const requirement = problem.requirements.positionOf(supply);
      const same = all.find((each) => each.requirement === requirement && each.period === period);
      if (same) same.mw += supply.weight * amount;
      else all.push({ requirement, period, mw: supply.weight * amount });
    }
  }
  return all.filter(({ mw }) => Math.abs(mw) > TOUCH_MW);
}

export function marginOfMove(dispatch: PricedDispatch, resource: number, move: Move): Margin {
  return {
    cause: { kind: "resource", resource, move },
    supplies: suppliedBy(dispatch, resource, move.changes),
    isReversible: move.isReversible,
  };
}

/** Whether supplies are worth what they cost, to the accuracy of the largest one's price. */
export function breaksEven(dispatch: PricedDispatch, supplies: readonly Supplied[], cost: number): boolean {
  const worth = sumOf(supplies, (each) => each.mw * dispatch.priceOf(each));
  const scale = Math.max(
    ...supplies.map((each) => Math.abs(each.mw) * (1 + Math.abs(dispatch.priceOf(each)))),
  );
  return Math.abs(worth - cost) <= dispatch.accuracy.price * scale;
}

/** The margins that need no program: the resources' simplest moves, shortfalls, DC lines and the cascade of reserves. */
export function plainMargins(dispatch: PricedDispatch): Margin[] {
  const margins: Margin[] = [];
  dispatch.outlooks.forEach((outlook, k) => {
    for (const move of outlook?.moves ?? []) margins.push(marginOfMove(dispatch, k, move));
    if (dispatch.mixtures)
      for (const move of outlook?.hullMoves ?? []) margins.push(marginOfMove(dispatch, k, move));
  });
  return margins.concat(shortfalls(dispatch), transfers(dispatch), cascades(dispatch));
}

function shortfalls({ problem, schedule, prices, accuracy }: PricedDispatch): Margin[] {
  const margins: Margin[] = [];
  problem.requirements.all.forEach(({ shortfall }, requirement) => {
    for (const { mw, price } of shortfall) {
      mw.forEach((limitMw, period) => {
        if (limitMw === 0 || !isWithin(prices[requirement][period], price, accuracy.price)) return;
        const sign = Math.sign(limitMw);
        margins.push({
          cause: { kind: "shortfall", price, isSurplus: sign < 0 },
          supplies: [{ requirement, period, mw: sign }],
          isReversible: sign * schedule.shortfallMw[requirement][period] > accuracy.mw,
        });
      });
    }
  });
  return margins;
}

/** A DC line within an island moves only flows, which the limits' shadow prices account for. */
function transfers(dispatch: PricedDispatch): Margin[] {
  const { problem, schedule, accuracy } = dispatch;
  const { network, timeline } = problem;
  return (network?.dcLines ?? []).flatMap((lines, period) =>
    lines.flatMap((line) => {
      const [from, to] = [line.from, line.to].map((node) => dispatch.energyAt(node, period));
      if (!network || dispatch.groupOf(from) === dispatch.groupOf(to)) return [];
      const { baseMva } = network.monitor.rules[period].grid;
      const sentMw = schedule.network?.[period].dcLines[line.row].fromMw ?? 0;
      const stepMw = accuracy.mw * (1 + Math.abs(sentMw));
      const ways = ([1, -1] as const).flatMap((sign): Margin[] => {
        const roomMw = sign * (baseMva * (sign > 0 ? line.pMax : line.pMin) - sentMw);
        const atMw = line.cost?.kind === "piecewise" ? sentMw + sign * stepMw : sentMw;
        const cost = sign * timeline.perPeriod(slopeOf(line.cost, atMw, sign));
        const supplies = [
          { ...from, mw: -sign },
          { ...to, mw: sign * (1 - line.lossFraction) },
        ].filter(({ mw }) => mw !== 0);
        const isMarginal = roomMw > stepMw && breaksEven(dispatch, supplies, cost);
        return isMarginal ? [{ cause: { kind: "dc-line", line, cost }, supplies, isReversible: false }] : [];
      });
      return ways.length === 2 ? [{ ...ways[0], isReversible: true }] : ways;
    }),
  );
}

/** A MW of a better product may serve the next lower one. */
function cascades(dispatch: PricedDispatch): Margin[] {
  const { cascade, requirements, timeline } = dispatch.problem;
  return cascade.below.flatMap(([next], entry) => {
    if (next === undefined) return [];
    const [better, lower] = [entry, next].map((place) => requirements.positionOf({ kind: "reserve", place }));
    return timeline
      .series((period): Margin[] => {
        const supplies = [
          { requirement: better, period, mw: -1 },
          { requirement: lower, period, mw: 1 },
        ];
        const isMarginal = dispatch.prices[lower][period] > NO_PRICE && breaksEven(dispatch, supplies, 0);
        return isMarginal ? [{ cause: { kind: "cascade" }, supplies, isReversible: true }] : [];
      })
      .flat();
  });
}

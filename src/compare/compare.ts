import { Fields } from "../core/fields.js";
import { InputError } from "../core/input-error.js";
import { finiteOrNull } from "../core/result.js";
import type { MarketResult } from "../market/model/result.js";
import type { OpfResult } from "../opf/opf.js";
import { limitChanges, partyChanges, priceChanges, reserveChanges, scheduleChanges } from "./changes.js";
import type { CompareOptions, ComparedResult, Comparison, CostChange } from "./comparison.js";
import { changeOf } from "./pair.js";
import { takeSnapshot } from "./read.js";
import type { Snapshot } from "./snapshot.js";

/** The solvers give a cost to about this share of its size. */
const COST_ACCURACY = 1e-8;

/**
 * What differs between two results of `clearMarket`, or two of `solveOpf`: cost, prices, schedules, binding limits
 * and each party's money. The results may have been stored as JSON, by any release.
 */
export function compareResults(
  a: MarketResult | OpfResult,
  b: MarketResult | OpfResult,
  options: CompareOptions = {},
): Comparison {
  new Fields(options, "", ["rule"]);
  const snapshotOf = (result: unknown, name: string): Snapshot => {
    try {
      return takeSnapshot(result, options);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(error.reason, { field: error.field ? `${name}.${error.field}` : name });
    }
  };
  return compareSnapshots(snapshotOf(a, "a"), snapshotOf(b, "b"));
}

export function compareSnapshots(a: Snapshot, b: Snapshot): Comparison {
  checkComparable(a, b);
  const prices = priceChanges(a, b);
  const periodLabels = a.periodLabels ?? b.periodLabels;
  const comparison = {
    kind: a.kind,
    a: origin(a),
    b: origin(b),
    periods: a.periods,
    periodMinutes: a.periodMinutes,
    ...(periodLabels && { periodLabels }),
    currency: a.currency,
    cost: costChange(a, b),
    demandMwh: changeOf(a.demandMwh, b.demandMwh),
    unservedMwh: changeOf(a.unservedMwh, b.unservedMwh),
    prices,
    reservePrices: reserveChanges(a, b),
    schedules: scheduleChanges(a, b),
    limits: limitChanges(a, b),
    parties: partyChanges(a, b),
  };
  return { ...comparison, warnings: warningsOf(a, b, comparison) };
}

function checkComparable(a: Snapshot, b: Snapshot): void {
  const mustAgree = (what: (snapshot: Snapshot) => string): void => {
    if (what(a) !== what(b)) throw new InputError(`cannot compare ${what(a)} with ${what(b)}`);
  };
  mustAgree(({ kind }) => `a result of ${kind}`);
  mustAgree(({ periods, periodMinutes }) => `a horizon of ${periods} × ${periodMinutes} minutes`);
  mustAgree(({ currency }) => `money in ${currency}`);
}

function origin({ model, rule, lowerBound }: Snapshot): ComparedResult {
  return { model, rule, lowerBound };
}

/** Each least cost lies between a result's lower bound and its cost. */
function costChange(a: Snapshot, b: Snapshot): CostChange {
  const change = b.cost - a.cost;
  const low = (b.lowerBound ?? -Infinity) - a.cost;
  const high = b.cost - (a.lowerBound ?? -Infinity);
  const rounding = COST_ACCURACY * Math.max(1, Math.abs(a.cost), Math.abs(b.cost));
  return {
    a: a.cost,
    b: b.cost,
    change,
    percent: finiteOrNull((100 * change) / Math.abs(a.cost)),
    low: finiteOrNull(low),
    high: finiteOrNull(high),
    withinGaps: a.isLocalOptimum || b.isLocalOptimum ? null : low <= rounding && high >= -rounding,
  };
}

function warningsOf(a: Snapshot, b: Snapshot, { prices }: Pick<Comparison, "prices">): string[] {
  const warnings = Object.entries({ A: a, B: b }).flatMap(([name, { caveat }]) =>
    caveat === null ? [] : [`${name} is only feasible. ${caveat}`.trim()],
  );
  const unmatched = prices.filter(({ change }) => change === null).length;
  if (unmatched > 0) warnings.push(`${unmatched} of ${prices.length} prices are missing from A or from B.`);
  const notUnique = prices.filter(({ unique }) => unique === false).length;
  if (notUnique > 0) {
    warnings.push(
      `${notUnique} of ${prices.length} prices are not unique in A or in B, so a change in them may be only a choice among valid prices.`,
    );
  }
  if (a.periodLabels && b.periodLabels && String(a.periodLabels) !== String(b.periodLabels))
    warnings.push("The periods of A and B have different labels. They are matched in order, and carry A's.");
  return warnings;
}

import { constant, type Expression, term } from "../../../solver/expression.js";
import type { Store } from "../../model/market.js";
import type { Fixings, Position, ResourceSchedule } from "../../model/resource.js";
import type { Timeline } from "../../model/timeline.js";
import { NO_FLOW_MW } from "../../model/tolerances.js";
import type { Award } from "../shared/reserve-offers.js";
import { difference, ONE, type ResourceRows, sum } from "../shared/rows.js";

/** What a store may choose, by period. */
export function choicesOf(store: Store): string[] {
  const hasMinimum = [...store.minChargeMw, ...store.minDischargeMw].some((mw) => mw > 0);
  if (hasMinimum) return ["charging", "discharging"];
  return store.simultaneous.includes(false) ? ["charging"] : [];
}

export function storeFixings(store: Store, choices: readonly string[]): Fixings {
  const isAlone = choices.length === 1;
  return choices.flatMap(() =>
    store.outage.map((isOut, t) => (isOut ? false : isAlone && store.simultaneous[t] ? true : null)),
  );
}

/** The share of the level that a period leaves, and the MWh that a MW of each flow adds to it or takes from it. */
export function levelFactors(
  store: Store,
  timeline: Timeline,
  t: number,
): Record<"kept" | "stored" | "drawn", number> {
  return {
    kept: store.retention[t] ** timeline.hours,
    stored: timeline.perPeriod(store.chargeEfficiency[t]),
    drawn: timeline.perPeriod(1 / store.dischargeEfficiency[t]),
  };
}

/** The limits of the level at the end of a period, in MWh. */
export function levelRange(store: Store, t: number): [least: number, most: number] {
  const [least, most] = [store.minLevelMwh[t], store.maxLevelMwh[t]];
  if (t + 1 < store.minLevelMwh.length) return [least, most];
  return [Math.max(least, store.minEndLevelMwh), Math.min(most, store.maxEndLevelMwh)];
}

/** level = retentionʰ·previous level + h·(ηc·charge − discharge/ηd), with a binary for the direction. */
export function addStore(
  rows: ResourceRows,
  store: Store,
  awards: readonly Award[],
  fixings: Fixings,
  timeline: Timeline,
): Position<Expression> {
  const { model, place } = rows;
  const { periods } = timeline;
  const binaries = fixings.map((fixing) => rows.addBinary(fixing));
  const hasBoth = binaries.length > periods;
  const [chargeMw, dischargeMw, levelMwh]: Expression[][] = [[], [], []];
  for (let t = 0; t < periods; t++) {
    const charging = binaries[t] ?? ONE;
    const discharging = hasBoth
      ? binaries[periods + t]
      : store.simultaneous[t]
        ? ONE
        : difference(ONE, charging);
    const flow = (kind: string, leastMw: number, mostMw: number, flag: Expression): Expression => {
      const mw = rows.addSwitched(`${kind} limit`, t, store.outage[t] ? 0 : mostMw, flag);
      rows.require(`least ${kind}`, t, difference(mw, flag.times(leastMw)));
      return mw;
    };
    chargeMw.push(flow("charge", store.minChargeMw[t], store.maxChargeMw[t], charging));
    dischargeMw.push(flow("discharge", store.minDischargeMw[t], store.maxDischargeMw[t], discharging));
    if (!store.simultaneous[t]) rows.require("direction", t, difference(ONE, sum([charging, discharging])));
    levelMwh.push(term(model.addVariable(...levelRange(store, t))));
    const { kept, stored, drawn } = levelFactors(store, timeline, t);
    const level = (levelMwh[t - 1] ?? constant(store.initialLevelMwh)).times(kept);
    level.add(chargeMw[t], stored).add(dischargeMw[t], -drawn);
    model.addZero(level.add(levelMwh[t], -1), { kind: "level", place, period: t });
    rows.addCost("offer", t, chargeMw[t].times(timeline.perPeriod(store.chargeCost[t])));
    rows.addCost("offer", t, dischargeMw[t].times(timeline.perPeriod(store.dischargeCost[t])));
  }
  const flows = { chargeMw, dischargeMw, levelMwh };
  const held = timeline.series((t) => addAwards(rows, store, awards, flows, timeline, t));
  return {
    ...flows,
    ...(binaries.length > 0 && { charging: binaries.slice(0, periods) }),
    ...(hasBoth && { discharging: binaries.slice(periods) }),
    ...Object.fromEntries(awards.map(({ quantity }, k) => [quantity, held.map((own) => own[k])])),
  };
}

/** A store can turn from charging to discharging, and its level must last for as long as each product is sustained. */
function addAwards(
  rows: ResourceRows,
  store: Store,
  awards: readonly Award[],
  { chargeMw, dischargeMw, levelMwh }: Position<Expression>,
  timeline: Timeline,
  t: number,
): Expression[] {
  const spanMw = store.outage[t] ? 0 : store.maxChargeMw[t] + store.maxDischargeMw[t];
  const held = awards.map(({ maxMw, usefulMw }) =>
    rows.addAmount(usefulMw[t] > 0 ? Math.min(maxMw[t], spanMw) : 0),
  );
  const netMw = difference(dischargeMw[t], chargeMw[t]);
  const roomMw = {
    up: netMw.times(-1).addConstant(store.maxDischargeMw[t]),
    down: netMw.addConstant(store.maxChargeMw[t]),
  };
  const roomMwh = {
    up: levelMwh[t].times(1).addConstant(-store.minLevelMwh[t]),
    down: levelMwh[t].times(-1).addConstant(store.maxLevelMwh[t]),
  };
  const mwhOfLevel = { up: 1 / store.dischargeEfficiency[t], down: store.chargeEfficiency[t] };
  awards.forEach(({ product: { direction, sustainMinutes }, price, quantity }, k) => {
    roomMw[direction].add(held[k], -1);
    roomMwh[direction].add(held[k], -(sustainMinutes / 60 || timeline.hours) * mwhOfLevel[direction]);
    rows.addCost("reserve-offer", t, held[k].times(price[t]), quantity);
  });
  for (const direction of ["up", "down"] as const) {
    rows.require(`${direction}ward reserve`, t, roomMw[direction]);
    rows.require(`level behind ${direction}ward reserve`, t, roomMwh[direction]);
  }
  return held;
}

/** The direction that the flows of a solution show. It is a fraction only where both flow. */
export function withDirections(store: Store, schedule: ResourceSchedule): ResourceSchedule {
  const charging = schedule.charging.map((share, t) => {
    const [charge, discharge] = [schedule.chargeMw[t], schedule.dischargeMw[t]].map((mw) =>
      mw > NO_FLOW_MW ? mw : 0,
    );
    return store.simultaneous[t] || charge + discharge === 0
      ? Math.round(share) + 0
      : charge / (charge + discharge);
  });
  return { ...schedule, charging };
}

// Small random markets with short periods, offers by period, outages, storage and reserve products, and a plain
// linear program of them that shares nothing with src/market.
import { Run } from "../../src/core/run.js";
import type { MarketInputByPeriod, StorageInput, UnitInputByPeriod } from "../../src/market/model/input.js";
import { constant, type Expression, term } from "../../src/solver/expression.js";
import { openLinear } from "../../src/solver/highs/linear.js";
import { Model } from "../../src/solver/model.js";
import { product } from "./market-oracle.js";
import { dice } from "./random-market.js";

export interface OperatorMarket extends MarketInputByPeriod {
  readonly demand: number[];
  readonly reserves: {
    name: string;
    product?: string;
    requirementMw: number[];
    penalty: number;
    units?: string[];
  }[];
  readonly storage: StorageInput[];
}

const CASCADE = ["regulation_up", "spinning_reserve", "non_spinning_reserve", "supplemental_reserve"];
const MINUTES = { regulation_up: 5, regulation_down: 5, spinning_reserve: 10, supplemental_reserve: 30 };

export function operatorMarket(seed: number, periods: number = 3): OperatorMarket {
  const { roll, pick } = dice(seed);
  const series = <T>(draw: () => T) => Array.from({ length: periods }, draw);
  const thermal = (name: string): UnitInputByPeriod => {
    const [minMw, initiallyOn] = [pick(0, 10, 20), pick(true, false)];
    const offer = () => ({ price: pick(0, roll(1, 9)), maxMw: pick(undefined, 5, 15) });
    return {
      name,
      minMw,
      maxMw: series(() => minMw + pick(40, 60)),
      marginalCost: series(() => roll(10, 45)),
      noLoadCost: pick<number | number[]>(
        0,
        series(() => roll(10, 200)),
      ),
      startupCost: [
        { lag: 0, cost: pick(0, 60) },
        { lag: pick(0.5, 2), cost: pick(60, 150) },
      ],
      rampUpMw: pick(60, 120, 600),
      rampDownMw: pick(60, 120, 600),
      rampLimitsStarts: pick(true, false),
      startupMw: pick(undefined, minMw + 20),
      shutdownMw: pick(undefined, minMw + 10),
      minUp: pick(0, 0.5, 2),
      minDown: pick(0, 0.5, 2),
      initiallyOn,
      initialPeriods: roll(1, 4),
      previousMw: initiallyOn ? minMw + roll(0, 30) : 0,
      outage: series(() => roll(0, 9) === 0),
      regulation:
        name === "a"
          ? pick(undefined, { minMw: minMw + 5, maxMw: minMw + 35, cost: pick(0, 30) })
          : undefined,
      reserveOffers: {
        regulation_up: offer(),
        regulation_down: offer(),
        spinning_reserve: offer(),
        non_spinning_reserve: { price: roll(0, 4), offlineMw: pick(0, 10) },
        supplemental_reserve: { ...offer(), offlineMw: pick(0, 15) },
      },
    };
  };
  const store: StorageInput = {
    name: "store",
    maxChargeMw: pick(10, 25),
    maxDischargeMw: pick(10, 25),
    maxLevelMwh: pick(12, 40),
    minLevelMwh: 2,
    initialLevelMwh: 10,
    minEndLevelMwh: pick(0, 10),
    chargeEfficiency: pick(1, 0.8),
    dischargeEfficiency: 0.9,
    retention: pick(1, 0.95),
    dischargeCost: pick(0, 2),
    simultaneous: pick(false, false, true),
    reserveOffers: pick(undefined, { spinning_reserve: { price: 1 }, regulation_down: {}, reserve: {} }),
  };
  const need = (name: string, product: string | undefined, penalty: number, units?: string[]) =>
    pick(true, true, false)
      ? [{ name, product, requirementMw: series(() => pick(0, 4, 11)), penalty, units }]
      : [];
  const sharesRamp = pick("no", "award", "average") as "no";
  return {
    periodMinutes: pick(15, 30, 60),
    demand: series(() => 5 * roll(4, 22)),
    priceCap: 900,
    priceFloor: -200,
    reserveProducts: Object.keys(MINUTES).map((name) => ({ name, sharesRamp })),
    units: [
      thermal("a"),
      thermal("b"),
      { name: "wind", renewable: true, maxMw: series(() => pick(0, 30, 120)), marginalCost: pick(0, -20) },
      { name: "bid", side: "buy", maxMw: 15, marginalCost: series(() => roll(5, 70)) },
      { name: "virtual", virtual: true, minMw: -5, maxMw: 10, marginalCost: series(() => roll(20, 80)) },
    ],
    storage: [store],
    reserves: [
      ...need("system", undefined, 90),
      ...need("system", "regulation_up", 400),
      ...need("system", "regulation_down", 400),
      ...need("system", "spinning_reserve", 300),
      ...need("system", "supplemental_reserve", 100),
      ...need("north", "spinning_reserve", 250, ["a", "store"]),
    ],
  };
}

const at = <T>(value: T | readonly T[] | undefined, t: number, fallback: T): T =>
  (Array.isArray(value) ? value[t] : value) ?? fallback;
const sum = (...parts: Expression[]) => parts.reduce((total, part) => total.add(part), constant(0));

/** The cost of a unit's starts, or Infinity if its states break a rule. */
function transitionCost(unit: UnitInputByPeriod, on: boolean[], hours: number) {
  let [was, held, cost] = [unit.initiallyOn!, unit.initialPeriods! * hours, 0];
  for (const [t, now] of on.entries()) {
    const isOut = at(unit.outage, t, false);
    if (isOut ? now : now !== was && held < (was ? unit.minUp! : unit.minDown!)) return Infinity;
    if (was && !now && !isOut && t === 0 && unit.previousMw! > stopLimit(unit, hours)) return Infinity;
    if (now && !was)
      cost += (unit.startupCost as { lag: number; cost: number }[]).findLast(({ lag }) => lag <= held)!.cost;
    [was, held] = [now, (now === was ? held : 0) + hours];
  }
  return cost;
}

function stopLimit(unit: UnitInputByPeriod, hours: number) {
  const byRamp = unit.rampLimitsStarts ? (unit.minMw as number) + hours * unit.rampDownMw! : Infinity;
  return Math.min(unit.shutdownMw ?? Infinity, byRamp);
}

/** By unit, on and regulating; and the store's directions, where `undefined` leaves both open. */
export interface Choices {
  on: boolean[][];
  regulating: boolean[];
  charging: (boolean | undefined)[];
}

/** The least cost under some choices, and the first period in which the store goes both ways. */
export async function costUnder(market: OperatorMarket, choices: Choices) {
  const hours = market.periodMinutes! / 60;
  const model = new Model();
  const amount = (least: number, most: number, price: number = 0) => {
    const variable = term(model.addVariable(least, most));
    model.addCost(variable.times(hours * price));
    return variable;
  };
  const atMost = (left: Expression, limit: number) =>
    limit < Infinity && model.addNonnegative(left.times(-1).addConstant(limit));
  const balance = market.demand.map((mw) =>
    sum(amount(0, Math.max(0, mw), market.priceCap), amount(-1e3, 0, market.priceFloor)).addConstant(-mw),
  );
  const held: { name: string; product: string; t: number; mw: Expression }[] = [];
  const hold = (name: string, product: string, t: number, most: number, price: number) => {
    const isWanted = market.reserves.some(
      (zone) => (!zone.units || zone.units.includes(name)) && counts(product, zone.product),
    );
    const mw = amount(0, isWanted ? most : 0, price);
    held.push({ name, product, t, mw });
    return mw;
  };

  market.units.slice(0, 2).forEach((unit, k) => {
    const on = choices.on[k];
    const minMw = unit.minMw as number;
    model.addCost(constant(transitionCost(unit, on, hours)));
    let before = { mw: constant(unit.previousMw!), up: constant(0), down: constant(0) };
    on.forEach((isOn, t) => {
      const offers = unit.reserveOffers!;
      const award = (product: string, most: number) =>
        hold(unit.name, product, t, most, offers[product].price as number);
      if (!isOn) {
        const offline = (product: string) =>
          at(unit.outage, t, false) ? 0 : (offers[product].offlineMw as number);
        const both = sum(...CASCADE.slice(2).map((product) => award(product, offline(product))));
        atMost(both, offline("supplemental_reserve") || Infinity);
        return;
      }
      const band = choices.regulating[t] ? unit.regulation : undefined;
      const mw = amount(minMw, Infinity, at(unit.marginalCost, t, 0));
      model.addCost(constant(hours * (at(unit.noLoadCost, t, 0) + at(band?.cost, t, 0))));
      const [regulation, down, spinning, supplemental] = Object.keys(MINUTES).map((product) =>
        award(
          product,
          product.startsWith("regulation") && unit.regulation && !band
            ? 0
            : at(offers[product].maxMw, t, Infinity),
        ),
      );
      const plain = hold(unit.name, "reserve", t, Infinity, 0);
      atMost(regulation, unit.rampUpMw! / 12);
      atMost(down, unit.rampDownMw! / 12);
      atMost(sum(regulation, spinning), unit.rampUpMw! / 6);
      atMost(sum(regulation, spinning, supplemental), unit.rampUpMw! / 2);
      atMost(sum(mw, plain, regulation, spinning, supplemental), at(band?.maxMw ?? unit.maxMw, t, 0));
      atMost(sum(down).add(mw, -1), -at(band?.minMw, t, minMw));
      const sharing = market.reserveProducts![0].sharesRamp;
      const weight = sharing === "no" ? 0 : 60 * hours;
      const now = {
        mw,
        up: regulation
          .times(weight / 5)
          .add(spinning, weight / 10)
          .add(supplemental, weight / 30),
        down: down.times(weight / 5),
      };
      const used = (side: "up" | "down") =>
        sharing === "average" && t > 0 ? sum(now[side], before[side]).times(0.5) : now[side];
      if (on[t - 1] ?? unit.initiallyOn) {
        atMost(sum(mw, plain, used("up")).add(before.mw, -1), hours * unit.rampUpMw!);
        atMost(sum(before.mw, used("down")).add(mw, -1), hours * unit.rampDownMw!);
      } else {
        atMost(sum(mw, plain), unit.startupMw ?? Infinity);
        if (unit.rampLimitsStarts) atMost(sum(mw, plain), minMw + hours * unit.rampUpMw!);
      }
      if (on[t + 1] === false && !at(unit.outage, t + 1, false)) {
        atMost(mw, stopLimit(unit, hours));
        atMost(sum(mw, plain), unit.shutdownMw ?? Infinity);
      }
      balance[t].add(mw);
      before = now;
    });
  });
  for (const unit of market.units.slice(2)) {
    const sign = unit.side === "buy" ? -1 : 1;
    balance.forEach((row, t) =>
      row.add(amount(at(unit.minMw, t, 0), at(unit.maxMw, t, 0), sign * at(unit.marginalCost, t, 0)), sign),
    );
  }

  const store = market.storage[0] as Record<string, number> & StorageInput;
  let level = constant(store.initialLevelMwh!);
  const flows = balance.map((row, t) => {
    const charge = amount(0, choices.charging[t] === false ? 0 : store.maxChargeMw);
    const discharge = amount(0, choices.charging[t] === true ? 0 : store.maxDischargeMw, store.dischargeCost);
    level = level
      .times(store.retention ** hours)
      .add(charge, hours * store.chargeEfficiency)
      .add(discharge, -hours / store.dischargeEfficiency);
    const most = store.reserveOffers ? Infinity : 0;
    const up = sum(hold("store", "spinning_reserve", t, most, 1), hold("store", "reserve", t, most, 0));
    const down = hold("store", "regulation_down", t, most, 0);
    atMost(sum(up, discharge).add(charge, -1), store.maxDischargeMw);
    atMost(sum(down, charge).add(discharge, -1), store.maxChargeMw);
    atMost(up.times(hours / store.dischargeEfficiency).add(level, -1), -store.minLevelMwh);
    atMost(down.times(hours * store.chargeEfficiency).add(level), store.maxLevelMwh);
    model.addZero(row.add(discharge).add(charge, -1));
    return [charge, discharge];
  });
  atMost(level.times(-1), -store.minEndLevelMwh!);

  balance.forEach((_, t) => {
    const missing = market.reserves.map((zone) =>
      amount(0, zone.requirementMw[t], zone.penalty).addConstant(-zone.requirementMw[t]),
    );
    for (const zone of market.reserves) {
      const awards = held.filter(
        (each) =>
          each.t === t &&
          (!zone.units || zone.units.includes(each.name)) &&
          counts(each.product, zone.product),
      );
      const others = missing.filter(
        (_, k) =>
          market.reserves[k].name === zone.name &&
          counts(market.reserves[k].product ?? "reserve", zone.product),
      );
      model.addNonnegative(sum(...awards.map(({ mw }) => mw), ...others));
    }
  });
  const solver = await openLinear(model.compile());
  const { status, objective, x } = solver.solve(new Run());
  solver.dispose();
  if (status !== "optimal") return { cost: Infinity, conflict: -1 };
  const conflict = store.simultaneous
    ? -1
    : flows.findIndex((both) => both.every((mw) => mw.valueAt(x) > 1e-7));
  return { cost: objective, conflict };
}

function counts(held: string, wanted: string = "reserve") {
  return held === wanted || (CASCADE.includes(held) && CASCADE.indexOf(held) < CASCADE.indexOf(wanted));
}

/** Every commitment in turn. The store's direction is tried both ways wherever it would go both. */
export async function enumerateCost(market: OperatorMarket) {
  const hours = market.periodMinutes! / 60;
  const all = product(market.demand.map(() => [false, true]));
  const [first, second] = market.units
    .slice(0, 2)
    .map((unit) => all.filter((on) => transitionCost(unit, on, hours) < Infinity));
  let least = Infinity;
  const visit = async (choices: Choices) => {
    const { cost, conflict } = await costUnder(market, choices);
    if (conflict < 0) least = Math.min(least, cost);
    else if (cost < least)
      for (const way of [true, false])
        await visit({ ...choices, charging: choices.charging.with(conflict, way) });
  };
  for (const on of product([first, second])) {
    const ways = market.units[0].regulation
      ? all.filter((way) => way.every((is, t) => !is || on[0][t]))
      : [all[0]];
    for (const regulating of ways)
      await visit({ on, regulating, charging: market.demand.map(() => undefined) });
  }
  return least;
}

import type { UnitInputByPeriod } from "../../../market/model/input.js";
import { brief } from "../../../market/model/brief.js";
import type { Buses } from "../peer/network.js";
import { combine, type Series, varies } from "../peer/series.js";
import type { Keys } from "../peer/translation.js";
import { initialState } from "../peer/unit.js";
import type { Value } from "../peer/value.js";
import { costCurves, startupCosts } from "./costs.js";
import { offersOf, regulationOf } from "./offers.js";

const KEYS: Keys = {
  minMw: "p_min",
  maxMw: "p_max",
  commitment: "fixed_commitment",
  shutdownCost: "shutdown_cost",
  previousMw: "initial_p_output",
  regulation: "p_min_agc",
  minMvar: "q_min",
};

/** `products` are those that the market requires somewhere. */
export function thermalOf(generator: Value, buses: Buses, products: ReadonlySet<string>): UnitInputByPeriod {
  const { file } = generator;
  refuseUnmodelled(generator);
  const [minMw, maxMw] = [generator.get("p_min").series(0, 0), generator.get("p_max").series()];
  const amount = (key: string, fallback: number): number => generator.get(key).number(fallback, 0);
  const [rampUpMw, rampDownMw] = [amount("ramp_up_60min", Infinity), amount("ramp_down_60min", Infinity)];
  const times = { minUp: amount("min_up_time", 0), minDown: amount("min_down_time", 0) };
  const regulation = regulationOf(generator, { minMw, maxMw }, products);

  // A unit that must regulate is on, keeps to its band, and pays for regulating as it does for being on.
  const whereFixed = <T>(fixed: Series<T>, free: Series<T>): Series<T> =>
    combine([regulation?.fixed ?? [null], fixed, free], (state, a, b) => (state === true ? a : b));
  const commitment = whereFixed(
    [true],
    generator.get("fixed_commitment").byPeriod((value) => value.state()),
  );
  const noLoadCost = combine(
    [generator.get("non_fuel_no_load_cost").series(0), whereFixed(regulation?.cost ?? [0], [0])],
    (own, regulating) => own + regulating,
  );
  const initial = initialState(generator.get("initial_status"), generator.get("initial_p_output"), times);
  const staysOn = initial.initiallyOn && commitment.every((state) => state === true);

  /** Egret scales the room above the minimum to the period. */
  const transitionMw = (key: string, rampMw: number): number => {
    const limits = combine([generator.get(key).series(NaN), minMw], (stated, least) => {
      if (stated < least && !staysOn) generator.get(key).fail(`is below the minimum of ${least} MW`);
      return least + file.timeline.perPeriod(Number.isNaN(stated) ? rampMw / 2 : stated - least);
    });
    const mayBind = combine([limits, maxMw], (limit, most) => limit < most).includes(true);
    if (varies(limits) && mayBind && !staysOn)
      generator.warn(`A ${key} that differs by period is taken at its largest, for`);
    return limits.reduce((most, mw) => Math.max(most, mw), 0);
  };

  const unit: UnitInputByPeriod = {
    name: file.resourceName(generator, "generator"),
    bus: buses.idOf(generator.get("bus")),
    fuel: generator.get("fuel").text("") || undefined,
    fastStart: generator.get("fast_start").flag(false),
    minMw: brief(whereFixed(regulation?.minMw ?? minMw, minMw)),
    maxMw: brief(whereFixed(regulation?.maxMw ?? maxMw, maxMw)),
    commitment: brief(commitment),
    costCurve: brief(costCurves(generator, minMw, maxMw)),
    noLoadCost: brief(noLoadCost),
    startupCost: startupCosts(generator),
    shutdownCost: generator.get("shutdown_cost").number(0),
    rampUpMw,
    rampDownMw,
    startupMw: transitionMw("startup_capacity", rampUpMw),
    shutdownMw: transitionMw("shutdown_capacity", rampDownMw),
    rampLimitsStarts: false,
    ...times,
    ...initial,
    reserveOffers: offersOf(generator, regulation, products),
    regulation: regulation && {
      minMw: brief(regulation.minMw),
      maxMw: brief(regulation.maxMw),
      cost: brief(whereFixed([0], regulation.cost)),
    },
    minMvar: generator.get("q_min").constant(0),
    maxMvar: generator.get("q_max").constant(0),
  };
  const costCurve = generator.either("p_fuel", "p_cost").name;
  const startupCost = generator.either("startup_cost", "startup_fuel").name;
  return file.from(generator, { ...KEYS, costCurve, startupCost }, unit);
}

function refuseUnmodelled(generator: Value): void {
  const refuse = (value: Value, what: string): never =>
    value.fail(`${what} is not modelled: remove this field to clear the market without it`);
  const dualFuel = generator.get("aux_fuel_capable");
  if (dualFuel.flag(false)) refuse(dualFuel, "dual fuel");
  for (const curve of [generator.get("startup_curve"), generator.get("shutdown_curve")])
    if (curve.list().some((mw) => mw.number() !== 0)) refuse(curve, "output before a start or after a stop");
  if (generator.either("initial_p_min", "initial_shutdown_capacity").isGiven)
    generator.warn("The first period's limits replace initial_p_min and initial_shutdown_capacity of");
}

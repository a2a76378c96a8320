import type { ReserveOfferInput } from "../../../market/model/input.js";
import { brief } from "../../../market/model/brief.js";
import { combine, type Series } from "../peer/series.js";
import type { Value } from "../peer/value.js";

const REGULATION_MINUTES = 5;
const SPINNING_HOURS = 1 / 6;
const SUPPLEMENTAL_HOURS = 1 / 2;

interface Limits {
  readonly minMw: Series;
  readonly maxMw: Series;
}

/** A unit's band, and its offer in either direction. */
export interface Regulation extends Limits {
  readonly cost: Series;
  readonly price: Series;
  readonly offeredMw: Series;
  readonly fixed: Series<boolean | null>;
}

export function regulationOf(
  generator: Value,
  limits: Limits,
  products: ReadonlySet<string>,
): Regulation | undefined {
  const [isCapable, lower, upper, rate, cost, price, state] = [
    ...["agc_capable", "p_min_agc", "p_max_agc", "ramp_agc"],
    ...["agc_fixed_cost", "agc_marginal_cost", "fixed_regulation"],
  ].map((key) => generator.get(key));
  const isRequired = products.has("regulation_up") || products.has("regulation_down");
  if (!isRequired || !isCapable.flag(false)) return undefined;
  const minMw = combine([lower.series(0), limits.minMw], Math.max);
  const maxMw = combine([upper.series(Infinity), limits.maxMw], Math.min);
  const fixed = state.byPeriod((value) => value.state());
  const offeredMw = combine([minMw, maxMw, rate.series(Infinity, 0), fixed], (least, most, mw, regulates) =>
    regulates === false ? 0 : Math.max(0, Math.min(REGULATION_MINUTES * mw, (most - least) / 2)),
  );
  return { minMw, maxMw, cost: cost.series(0, 0), price: price.series(0, 0), offeredMw, fixed };
}

/** A unit offers each product that is required somewhere, if it is able to. */
export function offersOf(
  generator: Value,
  regulation: Regulation | undefined,
  products: ReadonlySet<string>,
): Record<string, ReserveOfferInput> {
  const amounts = (key: string, fallback: number): Series => generator.get(key).series(fallback, 0);
  const offlineMw = (ability: string, key: string): Series => {
    const mw = amounts(key, 0);
    return generator.get(ability).flag(false) ? mw : [0];
  };
  const spinningMw = amounts("spinning_capacity", Infinity);
  const supplementalMw = amounts("supplemental_spinning_capacity", Infinity);
  const nonSpinningMw = offlineMw("fast_start", "non_spinning_capacity");

  // Egret's capacities count the better products too, and ours count one product. They agree unless two are held.
  const online = [
    {
      product: "supplemental_reserve",
      mw: supplementalMw,
      hours: SUPPLEMENTAL_HOURS,
      better: ["spinning_reserve"],
    },
    { product: "spinning_reserve", mw: spinningMw, hours: SPINNING_HOURS, better: [] },
  ].filter(({ product }) => products.has(product));
  const rampMw = generator.get("ramp_up_60min").number(Infinity);
  for (const { mw, hours, better } of online) {
    const isShared = regulation !== undefined || better.some((product) => products.has(product));
    if (isShared && mw.some((each) => each > 0 && each < rampMw * hours))
      generator.warn("A spinning capacity limits each reserve product, but not their sum as in Egret, for");
  }
  const capped = (own: Series): ReserveOfferInput["maxMw"] =>
    brief(combine([own, ...online.map(({ mw }) => mw)], Math.min));

  const regulationPrice = regulation && brief(regulation.price);
  const offers: Record<string, ReserveOfferInput | undefined> = {
    regulation_up: regulation && { price: regulationPrice, maxMw: capped(regulation.offeredMw) },
    regulation_down: regulation && { price: regulationPrice, maxMw: brief(regulation.offeredMw) },
    spinning_reserve: { price: brief(amounts("spinning_cost", 0)), maxMw: capped(spinningMw) },
    non_spinning_reserve: { price: brief(amounts("non_spinning_cost", 0)), offlineMw: brief(nonSpinningMw) },
    supplemental_reserve: {
      price: brief(amounts("supplemental_cost", 0)),
      maxMw: brief(supplementalMw),
      offlineMw: brief(offlineMw("supplemental_start", "supplemental_non_spinning_capacity")),
    },
    flexible_ramp_up: {},
    flexible_ramp_down: {},
  };
  if (nonSpinningMw.every((mw) => mw === 0)) offers.non_spinning_reserve = undefined;
  return Object.fromEntries(
    Object.entries(offers).flatMap(([product, offer]) =>
      offer && products.has(product) ? [[product, offer]] : [],
    ),
  );
}

// The input of a market with offers by period, until `market/input.ts` has it.
import type { ByPeriod, LoadInput, MarketInput, UnitInput } from "../../market/model/input.js";
import type { CostPoint } from "../../network/network.js";

export type { ByPeriod, LoadInput };

export interface UnitInputByPeriod extends Omit<UnitInput, "marginalCost" | "costCurve"> {
  readonly marginalCost?: ByPeriod;
  readonly costCurve?: ByPeriod<readonly CostPoint[]>;
  readonly fuel?: string;
  readonly reserveOffers?: Readonly<Record<string, ReserveOfferInput>>;
}

export interface MarketInputByPeriod extends Omit<MarketInput, "units" | "reserves"> {
  readonly units: readonly UnitInputByPeriod[];
  readonly periodMinutes?: number;
  readonly periodLabels?: readonly string[];
  readonly currency?: string;
  readonly storage?: readonly StorageInput[];
  readonly reserves?: ByPeriod | readonly ReserveInput[];
  readonly dcLineLimits?: readonly object[];
}

export interface ReserveInput {
  readonly name: string;
  readonly product?: string;
  readonly requirementMw?: ByPeriod;
  readonly penalty?: number;
  readonly demandCurve?: readonly { readonly mw: ByPeriod; readonly price: number }[];
  readonly units?: readonly string[];
}

export interface ReserveOfferInput {
  readonly price?: ByPeriod;
  readonly maxMw?: ByPeriod;
  readonly offlineMw?: ByPeriod;
}

export interface StorageInput {
  readonly name: string;
  readonly bus?: number;
  readonly maxChargeMw: ByPeriod;
  readonly maxDischargeMw: ByPeriod;
  readonly minChargeMw?: ByPeriod;
  readonly minDischargeMw?: ByPeriod;
  readonly maxLevelMwh: ByPeriod;
  readonly minLevelMwh?: ByPeriod;
  readonly initialLevelMwh?: number;
  readonly minEndLevelMwh?: number;
  readonly maxEndLevelMwh?: number;
  readonly chargeEfficiency?: ByPeriod;
  readonly dischargeEfficiency?: ByPeriod;
  readonly retention?: ByPeriod;
  readonly chargeCost?: ByPeriod;
  readonly dischargeCost?: ByPeriod;
  readonly simultaneous?: ByPeriod<boolean>;
  readonly outage?: ByPeriod<boolean>;
  readonly reserveOffers?: Readonly<Record<string, ReserveOfferInput>>;
}

/** Without the labels that a market does not take yet. It refuses all else that it does not know. */
export function asToday(input: MarketInputByPeriod): MarketInput {
  const isKept = ([field, value]: [string, unknown]): boolean =>
    value !== undefined &&
    !["currency", "periodLabels", "fuel"].includes(field) &&
    !(field === "periodMinutes" && value === 60);
  const kept = (part: object): object => Object.fromEntries(Object.entries(part).filter(isKept));
  const units = Array.isArray(input.units)
    ? input.units.map((unit) => (unit?.name && "fuel" in unit ? kept(unit) : unit))
    : input.units;
  return kept({ ...input, units }) as MarketInput;
}

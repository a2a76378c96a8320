// The input of a market with limits on its links, until `market/model/input.ts` has it.
import type { MarketInputByPeriod as WithoutLinks } from "../../market/model/input.js";

export type {
  ByPeriod,
  LoadInput,
  ReserveInput,
  ReserveOfferInput,
  StorageInput,
  UnitInputByPeriod,
} from "../../market/model/input.js";

export interface MarketInputByPeriod extends WithoutLinks {
  readonly dcLineLimits?: readonly object[];
}

import { finiteOrNull } from "../../core/result.js";
import { RADIANS_PER_DEGREE, type Grid } from "../../network/grid.js";
import { type LossyDcPoint, splitPrices } from "./price-split.js";
import type { DispatchSolution } from "../solution/solution.js";
import { bindingLimits, type BindingLimit } from "./limits.js";
import {
  networkState,
  positionsOf,
  type BranchState,
  type BusState,
  type DcLineState,
  type GeneratorState,
} from "./state.js";

// A field that ends in `LimitPrice` is the saving in $/h from one more MW, MVAr, MVA, per unit or degree of
// room: positive at an upper limit and negative at a lower one. A price that does not exist is `null`.

export interface PricedBus extends BusState {
  /** In $/MWh: the sum of `energy`, `congestion` and `loss`. */
  lmp: number | null;
  energy: number | null;
  congestion: number | null;
  loss: number | null;
  /** In $/MVArh: the sum of `congestionReactive` and `lossReactive`. */
  lmpReactive: number | null;
  congestionReactive: number | null;
  lossReactive: number | null;
  vmLimitPrice: number | null;
}

export interface PricedGenerator extends GeneratorState {
  pLimitPrice: number | null;
  qLimitPrice: number | null;
}

export interface PricedBranch extends BranchState {
  /** The saving in $/h from one more MVA of rating: the sum of the two ends' prices. */
  shadowPrice: number | null;
  fromLimitPrice: number | null;
  toLimitPrice: number | null;
  angleLimitPrice: number | null;
}

export interface PricedDcLine extends DcLineState {
  pLimitPrice: number | null;
  qFromLimitPrice: number | null;
  qToLimitPrice: number | null;
}

/** Every row of the network, in the file's order, and the limits that bind. */
export interface DispatchTables {
  /** In the branches. */
  lossMw: number;
  buses: PricedBus[];
  generators: PricedGenerator[];
  branches: PricedBranch[];
  dcLines: PricedDcLine[];
  limits: BindingLimit[];
}

/** `reactive` is false for the DC model, which has no reactive prices, and losses only at a `dcPoint`. */
export function dispatchTables(
  grid: Grid,
  { point, flows, prices }: DispatchSolution,
  reactive: boolean = true,
  dcPoint?: LossyDcPoint,
): DispatchTables {
  const { network, baseMva } = grid;
  const state = networkState(grid, point, flows);
  const parts =
    prices &&
    splitPrices(grid, prices.p, reactive ? { vm: point.vm, flows, lmpReactive: prices.q } : dcPoint);
  const [qPrices, qParts] = reactive ? [prices, parts] : [];
  const fromEnd = prices?.rating.map((both, k) => both - prices.ratingTo[k]);
  const [busAt, generatorAt, branchAt, dcLineAt] = (
    ["buses", "generators", "branches", "dcLines"] as const
  ).map((table) => positionsOf(network[table], grid[table]));
  const atBus = (
    values: Float64Array | undefined,
    row: number,
    scale: number = 1 / baseMva,
  ): number | null => (values && busAt[row] >= 0 ? finiteOrNull(values[busAt[row]] * scale + 0) : null);
  const ofLimit = (
    values: Float64Array | undefined,
    k: number,
    scale: number = 1 / baseMva,
  ): number | null => (values ? (k < 0 ? 0 : values[k] * scale) : null);
  return {
    lossMw: state.lossMw,
    buses: state.buses.map((bus, row) =>
      Object.assign(bus, {
        lmp: atBus(prices?.p, row),
        energy: atBus(parts?.energy, row),
        congestion: atBus(parts?.congestion, row),
        loss: atBus(parts?.loss, row),
        lmpReactive: atBus(qPrices?.q, row),
        congestionReactive: atBus(qParts?.congestionReactive, row),
        lossReactive: atBus(qParts?.lossReactive, row),
        vmLimitPrice: atBus(qPrices?.voltage, row, 1),
      }),
    ),
    generators: state.generators.map((generator, row) =>
      Object.assign(generator, {
        pLimitPrice: ofLimit(prices?.pg, generatorAt[row]),
        qLimitPrice: ofLimit(qPrices?.qg, generatorAt[row]),
      }),
    ),
    branches: state.branches.map((branch, row) =>
      Object.assign(branch, {
        shadowPrice: ofLimit(prices?.rating, branchAt[row]),
        fromLimitPrice: ofLimit(fromEnd, branchAt[row]),
        toLimitPrice: ofLimit(prices?.ratingTo, branchAt[row]),
        angleLimitPrice: ofLimit(prices?.angle, branchAt[row], RADIANS_PER_DEGREE),
      }),
    ),
    dcLines: state.dcLines.map((line, row) =>
      Object.assign(line, {
        pLimitPrice: ofLimit(prices?.dcP, dcLineAt[row]),
        qFromLimitPrice: ofLimit(qPrices?.dcQFrom, dcLineAt[row]),
        qToLimitPrice: ofLimit(qPrices?.dcQTo, dcLineAt[row]),
      }),
    ),
    limits: prices ? bindingLimits(grid, prices) : [],
  };
}

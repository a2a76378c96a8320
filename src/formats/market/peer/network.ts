import type { LoadInput } from "../../../market/model/input.js";
import type { BranchLimitInput } from "../../../market/model/limits.js";
import type { BranchInput } from "../../../network/input.js";
import { brief, briefUnless } from "../../../market/model/brief.js";
import { combine, type Series, varies } from "./series.js";
import type { Value } from "./value.js";

/** The buses of a file, which has only names for them, and the fixed demand at each. */
export class Buses {
  private readonly ids: ReadonlyMap<string, number>;
  private readonly demands: Map<number, { readonly mw: Series; readonly mvar: Series }> = new Map();

  /** Where all names are whole numbers, those are the ids. Otherwise they count from 1. */
  constructor(readonly records: readonly Value[]) {
    const areNumbers = records.every(({ name }) => /^(?:0|[1-9]\d{0,8})$/.test(name));
    this.ids = new Map(records.map(({ name }, k) => [name, areNumbers ? Number(name) : k + 1]));
  }

  /** Of the bus that a value names. */
  idOf(value: Value, name?: string): number {
    return value.among(this.ids, "bus", name);
  }

  addLoad(bus: number, mw: Series, mvar: Series = [0]): void {
    const before = this.demands.get(bus) ?? { mw: [0], mvar: [0] };
    this.demands.set(bus, { mw: combine([before.mw, mw], sum), mvar: combine([before.mvar, mvar], sum) });
  }

  totalMw(): Series {
    return [...this.demands.values()].reduce<Series>((total, { mw }) => combine([total, mw], sum), [0]);
  }

  loads(): LoadInput[] {
    return [...this.demands].map(([bus, { mw, mvar }]) => ({ bus, mw: brief(mw), mvar: brief(mvar) }));
  }
}

function sum(a: number, b: number): number {
  return a + b;
}

/** In MW and $/MWh, with Infinity for no limit. */
export interface Ratings {
  readonly ratingMw: Series;
  readonly emergencyMw: Series;
  readonly penalty: Series;
  readonly available?: Series<boolean>;
}

/** What a branch of the network holds of its ratings, and what the market must add. */
export function splitRatings(
  name: string,
  { ratingMw, emergencyMw, penalty, available = [true] }: Ratings,
): { own: Pick<BranchInput, "ratingMva">; limits: BranchLimitInput[] } {
  const isOwn = !varies(ratingMw) && ratingMw[0] > 0;
  const isLimited = [...ratingMw, ...emergencyMw].some(Number.isFinite);
  const limits: BranchLimitInput = {
    branch: name,
    ratingMw: isOwn ? undefined : brief(ratingMw),
    // Stated even where there is none, since the normal rating would otherwise stand in for it.
    emergencyMw: brief(emergencyMw),
    penalty: briefUnless(Infinity, penalty),
    available: briefUnless(true, available),
  };
  return {
    own: { ratingMva: isOwn ? ratingMw[0] : Infinity },
    limits: isLimited || available.includes(false) ? [limits] : [],
  };
}

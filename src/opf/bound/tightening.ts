import type { Grid } from "../../network/grid.js";
import type { HermitianRelaxation } from "../hierarchy/hermitian/relaxation.js";
import { buildSdp, type Strengthening } from "../hierarchy/hermitian/sdp.js";
import { relaxationErrors, worstFirst } from "./errors.js";
import type { BoundHistory } from "./history.js";
import { Tightener } from "./tightener.js";

/** How many buses, and how many pairs, a round takes. Each costs two solves. */
const BATCH = 6;
/** A round takes at most this share of the time left, so that its limits still get used. */
const TIME_SHARE = 0.4;

/** A grid whose limits tighten round by round. It keeps every dispatch that costs no more than the upper bound. */
export class Tightening {
  grid: Grid;
  /** How often each bus, and each pair, has had its turn. */
  private readonly busTurns: Map<number, number> = new Map();
  private readonly pairTurns: Map<number, number> = new Map();

  constructor(grid: Grid) {
    this.grid = grid;
  }

  /** How many voltages and angles have had a turn. */
  get count(): number {
    return this.busTurns.size + this.pairTurns.size;
  }

  /** Tightens the limits where the point x of a relaxation is most wrong. False if it is wrong nowhere. */
  async tighten(
    strengthening: Strengthening,
    solved: HermitianRelaxation,
    x: Float64Array,
    history: BoundHistory,
  ): Promise<boolean> {
    const { flows } = solved.dispatch;
    const errors = relaxationErrors(flows, x);
    const [buses, pairs] = [takeTurns(errors.buses, this.busTurns), takeTurns(errors.pairs, this.pairTurns)];
    const run = history.run.nested(TIME_SHARE * history.run.remainingSeconds);
    const relaxation = history.run.building(() => buildSdp(this.grid, { ...strengthening, raised: [] }));
    const tightener = new Tightener(this.grid, relaxation, history.upper, run);
    for (const [k, pair] of pairs.entries()) {
      history.report(`tightening limits, ${k + 1} of ${pairs.length}`);
      if (k < buses.length) await tightener.tightenVoltage(buses[k]);
      const { re, im } = flows.product(pair);
      await tightener.tightenAngle(pair, Math.atan2(im.valueAt(x), re.valueAt(x)));
    }
    this.grid = tightener.grid;
    return pairs.length > 0;
  }
}

/** The worst few, where each earlier turn makes an error count a quarter as much. */
function takeTurns(errors: readonly number[], turns: Map<number, number>): number[] {
  const chosen = worstFirst(errors.map((error, k) => error / 4 ** (turns.get(k) ?? 0))).slice(0, BATCH);
  for (const k of chosen) turns.set(k, 1 + (turns.get(k) ?? 0));
  return chosen;
}

import { InputError } from "../../core/input-error.js";
import { counted } from "../../core/wording.js";
import type { Grid } from "../../network/grid.js";
import { solvePlain } from "../ac/local.js";
import { findNeighbourhoods } from "../hierarchy/circuit/neighbourhood.js";
import type { HermitianRelaxation } from "../hierarchy/hermitian/relaxation.js";
import { buildSdp, type Strengthening } from "../hierarchy/hermitian/sdp.js";
import { sdpSize } from "../hierarchy/size.js";
import { operatingPoint } from "../solution/operating-point.js";
import { relaxationErrors } from "./errors.js";
import { BATCH, capWorst, raiseWorst } from "./selection.js";
import type { BoundHistory } from "./history.js";
import { Tightening } from "./tightening.js";

/** The shares of the gap that a round must close for the next to do without level 2, and without tightening. */
const GAIN_WITHOUT_RAISING = 0.25;
const GAIN_WITHOUT_TIGHTENING = 0.12;
/** The search ends after this many rounds in a row that each close less than this share. */
const PATIENCE = 4;
const LEAST_GAIN = 0.01;

/**
 * Strengthens the semidefinite relaxation where its last point was most wrong, until the gap is met. Current
 * limits gain the most for their cost, so they go first. Level 2 joins them when the gain slows, and then tighter
 * voltage and angle limits.
 */
export async function strengthen(grid: Grid, history: BoundHistory, targetGap: number): Promise<void> {
  try {
    await strengthenInRounds(grid, history, targetGap);
  } catch (error) {
    // The solver refuses a factor that outgrows the estimate. The bounds so far stand.
    if (!(error instanceof InputError)) throw error;
  }
}

async function strengthenInRounds(original: Grid, history: BoundHistory, targetGap: number): Promise<void> {
  const neighbourhoods = findNeighbourhoods(original);
  const tightening = new Tightening(original);
  let strengthening: Strengthening = { capped: [], raised: [] };
  // The eighth digit can take half of the iterations, and only a very small target needs it.
  const tolerance = targetGap < 0.01 ? 1e-8 : 1e-7;
  let idle = 0;
  const isDone = async (): Promise<boolean> => history.gap <= targetGap || history.isClosed();
  if (!sdpSize(original, strengthening).fits) return;
  for (let round = 0; !(await isDone()); round++) {
    const before = history.lower;
    const choice = { method: "sdp", level: strengthening.raised.length > 0 ? 2 : 1, dense: false } as const;
    const options = { label: describe(strengthening, tightening.count), tolerance };
    const { built, proof } = await history.solve(
      choice,
      () => buildSdp(tightening.grid, strengthening),
      options,
    );
    if (!(await isDone())) await searchFrom(original, history, built, proof.x);
    const gain = shareClosed(before, history);
    idle = gain >= LEAST_GAIN ? 0 : idle + 1;
    if (idle >= PATIENCE || (await isDone())) return;

    const errors = relaxationErrors(built.dispatch.flows, proof.x);
    const previous = strengthening;
    const widen = (wider: Strengthening): Strengthening =>
      sdpSize(original, wider).fits ? wider : strengthening;
    strengthening = widen(capWorst(strengthening, neighbourhoods, errors));
    if (round === 0 && strengthening !== previous) continue;
    const fewCapped = strengthening.capped.length - previous.capped.length < BATCH / 2;
    if (gain < GAIN_WITHOUT_RAISING || fewCapped)
      strengthening = widen(raiseWorst(strengthening, previous, errors));
    const slow = gain < GAIN_WITHOUT_TIGHTENING && previous.raised.length > 0;
    const tightened =
      (slow || strengthening === previous) && (await tightening.tighten(previous, built, proof.x, history));
    if (strengthening === previous && !tightened) return;
  }
}

/** Without an upper bound, the rise is measured against 1% of the bound. */
function shareClosed(before: number, { lower, upper }: BoundHistory): number {
  return (lower - before) / (upper < Infinity ? upper - before : 0.01 * Math.abs(lower)) || 0;
}

/** A tight relaxation's point may lead to a cheaper dispatch than the first local optimum. */
async function searchFrom(
  grid: Grid,
  history: BoundHistory,
  { dispatch }: HermitianRelaxation,
  x: Float64Array,
): Promise<void> {
  const outcome = await solvePlain(grid, history.run, { start: operatingPoint(dispatch, x) });
  history.offer(outcome);
}

function describe({ capped, raised }: Strengthening, tightened: number): string {
  const parts = [`sdp, ${counted(capped.length, "bus", "buses")} capped`];
  if (raised.length > 0) parts.push(`${raised.length} at level 2`);
  if (tightened > 0) parts.push(`${tightened} tightened`);
  return capped.length > 0 ? parts.join(", ") : ["sdp, branches capped", ...parts.slice(1)].join(", ");
}

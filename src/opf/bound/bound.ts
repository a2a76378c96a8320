import { hasAnswer } from "../../core/result.js";
import { Run } from "../../core/run.js";
import type { Grid } from "../../network/grid.js";
import type { Network } from "../../network/network.js";
import { diagnose, diagnoseIslands } from "../convex/diagnosis.js";
import { type RelaxationChoice, gramCone, planRelaxation, planWithinMemory } from "../hierarchy/plan.js";
import { socPhysics } from "../physics/soc.js";
import { opfGrid } from "../input/prepare.js";
import { BoundHistory } from "./history.js";
import { type BoundOptions, readBoundOptions } from "./options.js";
import type { BoundResult } from "./result.js";
import { summarize } from "./summary.js";

/**
 * Above level 1 the optimum is degenerate, and the last digits take most of the iterations, above all under minors.
 * A linear program does not suffer from that.
 */
const HIGHER_LEVEL_TOLERANCE = { dsos: undefined, sdsos: 1e-6, sos: 1e-7 };

/** Proves a lower bound on the cost of every AC dispatch of a network, and finds a dispatch to compare it with. */
export async function boundOpf(network: Network, options: BoundOptions = {}): Promise<BoundResult> {
  const request = readBoundOptions(options);
  const { choice, targetGap, local } = request;
  const run = new Run(options);
  const { grid, warnings } = run.building(() => opfGrid(network, request));
  const plan = run.building(() => planWithinMemory(grid, choice));
  const history = new BoundHistory(run);
  for (const step of [...stepsBelow(choice), choice]) {
    const tolerance = step.level > 1 ? HIGHER_LEVEL_TOLERANCE[gramCone(step.method)] : undefined;
    await history.solve(step, () => (step === choice ? plan : planRelaxation(grid, step)).build(), {
      tolerance,
    });
    if (history.steps.length === 1) await findDispatchOrCause(grid, history, local);
    if (await history.isClosed()) break;
  }
  if (targetGap !== undefined) await (await import("./strengthen.js")).strengthen(grid, history, targetGap);
  return summarize(grid, request, history, warnings);
}

/** Weaker relaxations that cost little beside this one. Their bound stands if it is cut short. */
function stepsBelow({ method, level, dense }: RelaxationChoice): RelaxationChoice[] {
  const soc: RelaxationChoice[] = method === "sdp" ? [{ method: "soc", level: 1, dense }] : [];
  return level > 1 ? [...soc, { method, level: 1, dense: false }] : soc;
}

async function findDispatchOrCause(grid: Grid, history: BoundHistory, local: boolean): Promise<void> {
  const { run, last } = history;
  history.verdict = diagnoseIslands(grid);
  if (history.verdict || run.stopReason) return;
  if (!hasAnswer(last.status)) history.verdict = await diagnose(grid, socPhysics, run);
  if (!local || last.status === "unbounded" || (await history.isClosed())) return;
  history.offer(await (await import("../ac/search.js")).searchAc(grid, run));
}

import { hasAnswer } from "../../core/result.js";
import { Run } from "../../core/run.js";
import type { Grid } from "../../network/grid.js";
import type { Network } from "../../network/network.js";
import { diagnose, diagnoseIslands } from "../convex/diagnosis.js";
import { type RelaxationChoice, gramCone, estimateSize, sizeWithinMemory } from "../hierarchy/plan.js";
import { socPhysics } from "../physics/soc.js";
import { opfGrid } from "../input/prepare.js";
import { BoundHistory } from "./search/history.js";
import { type BoundOptions, type BoundRequest, readBoundOptions } from "./options.js";
import type { BoundResult } from "./result.js";
import { summarize, withCertificate } from "./summary.js";

/**
 * Above level 1 the optimum is degenerate, and the last digits take most of the iterations, above all under minors.
 * A linear program does not suffer from that.
 */
const HIGHER_LEVEL_TOLERANCE = { dsos: undefined, sdsos: 1e-6, sos: 1e-7 };

/** Under a time limit, the search leaves this share of it, up to so many seconds, for checking the certificate. */
const CERTIFICATE_SHARE = 0.1;
const CERTIFICATE_SECONDS = 30;
/** It leaves at least the time of one check, as measured on 10000_goc, but no more than half of the limit. */
const CHECK_SECONDS_A_BUS = 3e-4;
/** A check may still begin so many seconds after the limit. */
const CERTIFICATE_OVERTIME = 1;

/** Proves a lower bound on the cost of every AC dispatch of a network, and finds a dispatch to compare it with. */
export async function boundOpf(network: Network, options: BoundOptions = {}): Promise<BoundResult> {
  const request = readBoundOptions(options);
  const whole = new Run(options);
  const reserve = request.certificate ? certificateSeconds(network, whole.remainingSeconds) : 0;
  const run = new Run({ ...options, timeLimit: Math.max(0, whole.remainingSeconds - reserve) });
  const { grid, warnings } = run.building(() => opfGrid(network, request));
  const history = new BoundHistory(run);
  await search(grid, request, history);
  const result = summarize(grid, request, history, warnings);
  if (!request.certificate) return result;
  // An abort ends the search, and what it has found is still written down.
  const finishing = new Run({ timeLimit: whole.remainingSeconds + CERTIFICATE_OVERTIME });
  const exported = history.refuted
    ? { complaint: "the bound is refuted" }
    : await (await import("./export.js")).exportCertificate(grid, history, finishing);
  return { ...withCertificate(result, exported), seconds: run.seconds() };
}

function certificateSeconds({ buses }: Network, timeLimit: number): number {
  const share = Math.min(CERTIFICATE_SHARE * timeLimit, CERTIFICATE_SECONDS);
  return Math.max(share, Math.min(CHECK_SECONDS_A_BUS * buses.length, timeLimit / 2));
}

async function search(grid: Grid, request: BoundRequest, history: BoundHistory): Promise<void> {
  const { choice: last, targetGap, local, certificate, threads } = request;
  const size = history.run.building(() => sizeWithinMemory(grid, last));
  for (const choice of [...stepsBelow(last), last]) {
    const tolerance = choice.level > 1 ? HIGHER_LEVEL_TOLERANCE[gramCone(choice.method)] : undefined;
    await history.solve(
      { grid, choice, tolerance, certificate },
      choice === last ? size : estimateSize(grid, choice),
    );
    if (history.steps.length === 1) await findDispatchOrCause(grid, history, local);
    if (await history.isClosed()) return;
  }
  if (targetGap === undefined) return;
  await (
    await import("./search/strengthen.js")
  ).strengthen(grid, history, { targetGap, threads, certificate });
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

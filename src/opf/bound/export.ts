import type { Run } from "../../core/run.js";
import { sumOf } from "../../core/sum.js";
import { type Grid, RADIANS_PER_DEGREE } from "../../network/grid.js";
import {
  type Certificate,
  CERTIFICATE_FORMAT,
  CERTIFICATE_VERSION,
  type CertifiedDispatch,
  type Multipliers,
  type Proof,
  Unproven,
} from "../../verifier/certificate.js";
import { solveRelief } from "../convex/diagnosis.js";
import { socPhysics } from "../physics/soc.js";
import type { OperatingPoint } from "../solution/operating-point.js";
import { fitMultipliers } from "./certificate/fit.js";
import { readMultipliers } from "./certificate/multipliers.js";
import { relax } from "./jobs/relax.js";
import { isTied, verifierLimits } from "./jobs/tightened.js";
import { type BoundHistory, costSetAside, type SolvedStep } from "./search/history.js";
import { keptBy } from "./search/tightening.js";

/** The share of the bound that the first try at a proof gives up. Nearly every solved relaxation passes with it. */
const FIRST_LOSS = 1e-7;
/** The same for a proof of infeasibility, as a share of its prices. */
const FIRST_RAY_LOSS = 1e-10;

/** Of multipliers in all splits. At about 50 bytes each, more would pass the size of a file that can be read. */
const MOST_ENTRIES = 4e6;

type Source = Pick<SolvedStep, "bound" | "draft" | "splits">;

interface Proven {
  readonly bound: number;
  readonly proof: Proof;
}

export interface Exported {
  readonly certificate?: Certificate;
  /** The verifier's first complaint, if it had one. */
  readonly complaint?: string | undefined;
}

/** The best bound of the history that the verifier accepts, with its proof. */
export async function exportCertificate(grid: Grid, history: BoundHistory, run: Run): Promise<Exported> {
  const sources: Source[] = [
    ...history.steps.filter(fitsInFile).map((step) => ({ ...step, bound: history.boundOf(step) })),
    ...(await furtherSources(grid, history, run)),
  ].sort((a, b) => (a.bound === b.bound ? 0 : b.bound - a.bound));
  let best: Proven | undefined;
  let complaint: string | undefined;
  const attempt = (source: Source): void => {
    const proven = prove(grid, source, run);
    if (proven instanceof Unproven) complaint ??= proven.message;
    else if (proven && !(best && best.bound >= proven.bound)) best = proven;
  };
  for (const [k, source] of sources.entries()) {
    if ((best && best.bound >= source.bound) || (k > 0 && run.stopReason)) break;
    attempt(source);
  }
  // No multipliers at all give the least cost of each generator, which beats a solve that has barely begun.
  attempt({ bound: history.lower, draft: { multipliers: {} }, splits: [] });
  if (!best) return { complaint };
  const certificate: Certificate = {
    format: CERTIFICATE_FORMAT,
    version: CERTIFICATE_VERSION,
    case: grid.network.name,
    ...(isTied(grid) && { tieLoadQ: true }),
    bound: best.bound === Infinity ? "infeasible" : best.bound,
    ...(history.dispatch && { dispatch: inFileUnits(grid, history.dispatch.point) }),
    proof: best.proof,
  };
  return { certificate, complaint };
}

function fitsInFile({ splits }: SolvedStep): boolean {
  const entries = ({ buses = [], ratings = [], boxes = [], angles = [] }: Multipliers): number =>
    buses.length + ratings.length + boxes.length + angles.length;
  return sumOf(splits, ({ split }) => entries(split.proof)) <= MOST_ENTRIES;
}

/** The hierarchies in real variables have no multipliers of the file's kinds, and a diagnosis keeps none. */
async function furtherSources(grid: Grid, history: BoundHistory, run: Run): Promise<Source[]> {
  const sources: Source[] = [];
  if (history.verdict?.diagnosis.proven) {
    const { model, dispatch, solution } = await solveRelief(grid, socPhysics, run);
    const draft = readMultipliers(grid, { model, dispatch }, solution, { scale: 1, infeasible: true });
    sources.push({ bound: Infinity, draft, splits: [] });
  }
  if (!history.steps.some(({ draft }) => draft)) {
    const choice = {
      method: history.last.choice.method === "sos" ? "sdp" : "soc",
      level: 1,
      dense: false,
    } as const;
    const relaxed = await relax({ grid, choice, certificate: true }, run, () => undefined);
    if (relaxed) sources.push({ ...relaxed, bound: Math.min(relaxed.bound, history.lower), splits: [] });
  }
  return sources;
}

function prove(grid: Grid, { bound, draft, splits }: Source, run: Run): Proven | Unproven | undefined {
  if (!draft || !areUsable(draft.multipliers)) return undefined;
  const { infeasible, buses = [] } = draft.multipliers;
  const leastLoss = infeasible
    ? FIRST_RAY_LOSS * grid.baseMva * sumOf(buses, ([, p, q]) => Math.hypot(p, q))
    : FIRST_LOSS * (Number.isFinite(bound) ? Math.max(1, Math.abs(bound)) : 1);
  const fitted = fitMultipliers(
    verifierLimits(grid, keptBy({ splits })),
    draft,
    leastLoss,
    () => !run.stopReason,
  );
  if (fitted instanceof Unproven) return fitted;
  if (infeasible && !(fitted.floor > 0))
    return new Unproven("its multipliers do not rule out every dispatch");
  const setAside = splits.map(({ split }) => split);
  // The claim is no more than the bound that is reported, if the step has one.
  const claim = Math.min(
    bound > -Infinity ? bound : Infinity,
    infeasible ? Infinity : fitted.floor,
    costSetAside(splits),
  );
  return { bound: claim, proof: { ...(splits.length > 0 && { splits: setAside }), ...fitted.multipliers } };
}

/** A solve that failed may leave duals that are no numbers. */
function areUsable({ buses = [] }: Multipliers): boolean {
  return buses.every((entry) => entry.every(Number.isFinite));
}

function inFileUnits(
  { buses, generators, dcLines, baseMva }: Grid,
  point: OperatingPoint,
): CertifiedDispatch {
  const { vm, va, pg, qg, dcP, dcQFrom, dcQTo } = point;
  return {
    buses: buses.map(({ id }, k) => [id, vm[k], va[k] / RADIANS_PER_DEGREE]),
    generators: generators.map(({ row }, k) => [row + 1, baseMva * pg[k], baseMva * qg[k]]),
    dcLines: dcLines.map(({ row }, k) => [
      row + 1,
      baseMva * dcP[k],
      baseMva * dcQFrom[k],
      baseMva * dcQTo[k],
    ]),
  };
}

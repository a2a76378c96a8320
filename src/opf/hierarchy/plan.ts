import type { Grid } from "../../network/grid.js";
import type { GramCone } from "../../polynomial/blocks.js";
import type { SizeEstimate } from "../../polynomial/size.js";
import { Model } from "../../solver/model.js";
import { buildDispatch } from "../dispatch/dispatch.js";
import { socPhysics } from "../physics/soc.js";
import { findNeighbourhoods } from "./circuit/neighbourhood.js";
import { buildReal, densePattern, structuredPattern } from "./real/patterns.js";
import { realProblem } from "./real/problem.js";
import { denseSize } from "./real/dense-size.js";
import { realSize, sdpSize, socLevelTwoSize } from "./size.js";
import { buildSdp } from "./hermitian/sdp.js";
import { buildSocLevelTwo } from "./hermitian/soc-level-two.js";

export const BOUND_METHODS = ["soc", "sdp", "dsos", "sdsos", "sos"] as const;

export type BoundMethod = (typeof BOUND_METHODS)[number];

/** One relaxation of one hierarchy. */
export interface RelaxationChoice {
  readonly method: BoundMethod;
  readonly level: number;
  readonly dense: boolean;
}

export function choiceName({ method, level, dense }: RelaxationChoice): string {
  return `${dense ? "dense " : ""}${method} level ${level}`;
}

/** The cone of the dense hierarchy that a method is a structured form of. */
export function gramCone(method: BoundMethod): GramCone {
  return method === "soc" ? "sdsos" : method === "sdp" ? "sos" : method;
}

/** A relaxation that is not built yet. Level 1 of `soc` is about as large as the grid, and has no estimate. */
export interface RelaxationPlan {
  readonly estimate?: SizeEstimate;
  build(): { model: Model };
}

export function planRelaxation(grid: Grid, { method, level, dense }: RelaxationChoice): RelaxationPlan {
  if (method === "soc" && level === 1) return { build: () => buildSoc(grid) };
  const neighbourhoods = findNeighbourhoods(grid);
  if (method === "soc") {
    return { estimate: socLevelTwoSize(grid, neighbourhoods), build: () => buildSocLevelTwo(grid) };
  }
  if (method === "sdp") {
    const strengthening = level === 1 ? undefined : { capped: neighbourhoods, raised: neighbourhoods };
    return { estimate: sdpSize(grid, strengthening), build: () => buildSdp(grid, strengthening) };
  }
  const build = (): { model: Model } => {
    const problem = realProblem(grid, neighbourhoods);
    const pattern = dense
      ? densePattern(problem, level)
      : structuredPattern(grid, neighbourhoods, problem, level, method);
    return buildReal(problem, pattern, method);
  };
  return {
    estimate: dense ? denseSize(grid, level, method) : realSize(grid, neighbourhoods, level, method),
    build,
  };
}

/** The plan of a relaxation that fits in memory. Any other is refused, with a cheaper choice that fits. */
export function planWithinMemory(grid: Grid, choice: RelaxationChoice): RelaxationPlan {
  const plan = planRelaxation(grid, choice);
  if (plan.estimate && !plan.estimate.fits) {
    const { method, level } = choice;
    const cheaper: RelaxationChoice[] = [
      ...(choice.dense ? [{ method, level, dense: false }] : []),
      ...(level > 2 ? [{ method, level: 2, dense: false }] : []),
      { method: "sdp", level: 1, dense: false },
    ];
    const fitting = cheaper.find((other) => planRelaxation(grid, other).estimate?.fits);
    const flags = fitting ? `--method ${fitting.method} --level ${fitting.level}` : "--method soc --level 1";
    const selective = level > 1 ? ", or --target-gap, which raises the level only where it is needed" : "";
    plan.estimate.requireFit(
      choiceName(choice),
      `try ${flags}${choice.dense ? " without --dense" : ""}${selective}`,
    );
  }
  return plan;
}

function buildSoc(grid: Grid): { model: Model } {
  const model = new Model();
  buildDispatch(model, grid, socPhysics);
  return { model };
}

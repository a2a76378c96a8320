import type { Grid } from "../../network/grid.js";
import type { GramCone } from "../../polynomial/blocks.js";
import type { SizeEstimate } from "../../polynomial/size.js";
import { type ComplexExpression, Model } from "../../solver/model.js";
import { buildDispatch } from "../dispatch/dispatch.js";
import { socPhysics } from "../physics/soc.js";
import { findNeighbourhoods } from "./circuit/neighbourhood.js";
import { buildReal, densePattern, structuredPattern } from "./real/patterns.js";
import { realProblem } from "./real/problem.js";
import { denseSize } from "./real/dense-size.js";
import { realSize, sdpSize, socLevelTwoSize } from "./size.js";
import type { HermitianRelaxation } from "./hermitian/relaxation.js";
import { buildSdp, type Strengthening } from "./hermitian/sdp.js";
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

/** Level 1 of `soc` is about as large as the grid, and has no estimate. */
export function estimateSize(
  grid: Grid,
  { method, level, dense }: RelaxationChoice,
): SizeEstimate | undefined {
  if (method === "soc") return level === 1 ? undefined : socLevelTwoSize(grid, findNeighbourhoods(grid));
  if (method === "sdp") return sdpSize(grid, strengtheningAt(grid, level));
  return dense ? denseSize(grid, level, method) : realSize(grid, findNeighbourhoods(grid), level, method);
}

/** A model, with as much as its kind has for reading a solution. */
export interface BuiltRelaxation extends Partial<HermitianRelaxation> {
  readonly model: Model;
  readonly strengthening?: Strengthening | undefined;
  /** Of the hierarchies in real variables: L(V_a·conj V_b). */
  readonly product?: (a: number, b: number) => ComplexExpression;
}

export function buildRelaxation(grid: Grid, { method, level, dense }: RelaxationChoice): BuiltRelaxation {
  if (method === "soc") return level === 1 ? buildSoc(grid) : buildSocLevelTwo(grid);
  if (method === "sdp") {
    const strengthening = strengtheningAt(grid, level);
    return { ...buildSdp(grid, strengthening), strengthening };
  }
  const neighbourhoods = findNeighbourhoods(grid);
  const problem = realProblem(grid, neighbourhoods);
  const pattern = dense
    ? densePattern(problem, level)
    : structuredPattern(grid, neighbourhoods, problem, level, method);
  const { model, moments } = buildReal(problem, pattern, method);
  return {
    model,
    moments,
    product: (a, b) => moments.of(problem.voltage(a).times(problem.voltage(b).conjugate())),
  };
}

function strengtheningAt(grid: Grid, level: number): Strengthening | undefined {
  if (level === 1) return undefined;
  const all = findNeighbourhoods(grid);
  return { capped: all, raised: all };
}

/** The size of a relaxation that fits in memory. Any other is refused, with a cheaper choice that fits. */
export function sizeWithinMemory(grid: Grid, choice: RelaxationChoice): SizeEstimate | undefined {
  const estimate = estimateSize(grid, choice);
  if (estimate && !estimate.fits) {
    const { method, level } = choice;
    const cheaper: RelaxationChoice[] = [
      ...(choice.dense ? [{ method, level, dense: false }] : []),
      ...(level > 2 ? [{ method, level: 2, dense: false }] : []),
      { method: "sdp", level: 1, dense: false },
    ];
    const fitting = cheaper.find((other) => estimateSize(grid, other)?.fits);
    const flags = fitting ? `--method ${fitting.method} --level ${fitting.level}` : "--method soc --level 1";
    const selective = level > 1 ? "raises the level only where it is needed" : "limits the cliques";
    estimate.requireFit(
      choiceName(choice),
      `try ${flags}${choice.dense ? " without --dense" : ""}, or --target-gap, which ${selective}`,
    );
  }
  return estimate;
}

function buildSoc(grid: Grid): BuiltRelaxation {
  const model = new Model();
  return { model, dispatch: buildDispatch(model, grid, socPhysics) };
}

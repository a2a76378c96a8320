import { InputError } from "../../core/input-error.js";
import type { Grid, GridGenerator } from "../../network/grid.js";
import { term, type Variable } from "../../solver/expression.js";
import type { Model } from "../../solver/model.js";
import type { Powers } from "../physics/physics.js";
import { rowName } from "../physics/row-names.js";
import type { CostTerm } from "./cost.js";

/** By generator, its output in per unit. `q` is empty under a physics without reactive power. */
export interface Generation {
  readonly p: readonly Variable[];
  readonly q: readonly Variable[];
}

/** By DC line, the real power that it takes and the reactive power that each end injects, in per unit. */
export interface Transfers {
  readonly p: readonly Variable[];
  readonly qFrom: readonly Variable[];
  readonly qTo: readonly Variable[];
}

function addSource(
  model: Model,
  injections: Powers["p"],
  bus: number,
  lower: number,
  upper: number,
): Variable {
  const variable = model.addVariable(lower, upper);
  injections[bus].addTerm(variable);
  return variable;
}

/** Adds the grid's generators within their limits (2), and their output to `injections`. */
export function addGenerators(model: Model, { generators }: Grid, injections: Powers): Generation {
  const p = generators.map(({ bus, pMin, pMax }) => addSource(model, injections.p, bus, pMin, pMax));
  if (injections.q.length === 0) return { p, q: [] };
  const q = generators.map(({ bus, qMin, qMax, qPerP }, k) => {
    if (qPerP === undefined) return addSource(model, injections.q, bus, qMin, qMax);
    // The limits on P imply those on Q; stating both would leave the duals without a unique value.
    const tied = addSource(model, injections.q, bus, -Infinity, Infinity);
    model.addImpliedBounds(tied, qMin, qMax);
    model.addZero(term(tied).addTerm(p[k], -qPerP), rowName("power-factor", k));
    return tied;
  });
  return { p, q };
}

/** Adds the grid's DC lines, and what they take and deliver to `injections`. */
export function addDcLines(model: Model, { dcLines }: Grid, injections: Powers): Transfers {
  const p = dcLines.map(({ from, to, pMin, pMax, loss, lossFraction }) => {
    const sent = model.addVariable(pMin, pMax);
    injections.p[from].addTerm(sent, -1);
    injections.p[to].addTerm(sent, 1 - lossFraction).addConstant(-loss);
    return sent;
  });
  const reactive = injections.q.length === 0 ? [] : dcLines;
  return {
    p,
    qFrom: reactive.map((line) => addSource(model, injections.q, line.from, line.qFromMin, line.qFromMax)),
    qTo: reactive.map((line) => addSource(model, injections.q, line.to, line.qToMin, line.qToMax)),
  };
}

export function generatorName({ buses }: Grid, { row, bus }: GridGenerator): string {
  return `generator ${row + 1} at bus ${buses[bus].id}`;
}

export function generationCosts(grid: Grid, { p, q }: Generation): CostTerm[] {
  const terms: CostTerm[] = [];
  grid.generators.forEach((generator, k) => {
    const { cost, reactiveCost } = generator;
    const owner = generatorName(grid, generator);
    if (cost === undefined) {
      const { costError } = grid.network;
      if (costError) throw new InputError(costError.reason, costError);
      throw new InputError(
        `${owner} has no cost: this case has a power flow, but no optimal power flow; --costs FILE.csv adds costs`,
      );
    }
    terms.push({ curve: cost, output: term(p[k], grid.baseMva), owner });
    if (reactiveCost && q.length > 0)
      terms.push({ curve: reactiveCost, output: term(q[k], grid.baseMva), owner });
  });
  return terms;
}

export function transferCosts({ dcLines, baseMva }: Grid, { p }: Transfers): CostTerm[] {
  return dcLines.flatMap(({ cost, row }, k) =>
    cost ? [{ curve: cost, output: term(p[k], baseMva), owner: `DC line ${row + 1}` }] : [],
  );
}

import type { Run } from "../../core/run.js";
import type { Grid, GridBranch, GridBus } from "../../network/grid.js";
import { constant, type Expression, term } from "../../solver/expression.js";
import type { Model } from "../../solver/model.js";
import type { ConicProgram } from "../../solver/program.js";
import { withoutCost } from "../../solver/scaled.js";
import { addSquare, type HermitianRelaxation } from "../hierarchy/hermitian/relaxation.js";
import { ROUNDING_MARGIN } from "../physics/physics.js";
import { prove } from "./proof.js";

/** A limit needs few digits, and its certificate holds at any accuracy. */
const TOLERANCE = 1e-5;
/** In per unit or radians. It covers rounding, and keeps opposite limits far enough apart for the solver. */
const ROOM = 1e-4;

/**
 * Tightens voltage and angle limits to what a relaxation allows at a cost of at most `cutoff`. Each new limit is a
 * certified bound, so the tightened grid keeps every dispatch that is no dearer than that, and a lower bound on
 * it, if it is below the cutoff, is a lower bound on the original.
 */
export class Tightener {
  private readonly original: Grid;
  private readonly relaxation: HermitianRelaxation;
  private readonly program: ConicProgram;
  private readonly run: Run;
  private readonly buses: GridBus[];
  private readonly branches: GridBranch[];

  /** Adds the cutoff to the relaxation's model. */
  constructor(grid: Grid, relaxation: HermitianRelaxation, cutoff: number, run: Run) {
    if (cutoff < Infinity) addCostCutoff(relaxation.model, cutoff);
    this.original = grid;
    this.relaxation = relaxation;
    this.program = withoutCost(relaxation.model.compile());
    this.run = run;
    this.buses = [...grid.buses];
    this.branches = [...grid.branches];
  }

  get grid(): Grid {
    return { ...this.original, buses: [...this.buses], branches: [...this.branches] };
  }

  async tightenVoltage(bus: number): Promise<void> {
    const w = term(this.relaxation.dispatch.flows.w[bus]);
    const least = Math.sqrt(Math.max(0, await this.least(w))) - ROOM;
    const most = Math.sqrt(Math.max(0, -(await this.least(w.times(-1))))) + ROOM;
    const { vmMin, vmMax } = this.buses[bus];
    if (least < most)
      this.buses[bus] = { ...this.buses[bus], vmMin: Math.max(vmMin, least), vmMax: Math.min(vmMax, most) };
  }

  /**
   * W = |W|·e^(jθ) has Im(W·e^(−jφ)) = |W|·sin(θ − φ), so limits on that and on |W| limit θ around any φ, where θ
   * is known to lie within 90° of φ.
   */
  async tightenAngle(pair: number, around: number): Promise<void> {
    const { flows } = this.relaxation.dispatch;
    const { from, to, branches, angleMin, angleMax } = flows.pairs[pair];
    const { re, im } = flows.product(pair);
    const [cos, sin] = [Math.cos(around), Math.sin(around)];
    const wedged = around - Math.PI / 2 < angleMin && angleMax < around + Math.PI / 2;
    // Without limits an angle counts only up to whole turns, and a positive cosine places it.
    const free = angleMin === -Infinity && angleMax === Infinity;
    if (!wedged && !(free && (await this.least(re.times(cos).add(im, sin))) > 0)) return;
    const [near, far] = [this.buses[from], this.buses[to]];
    const reach = async (sign: number): Promise<number> => {
      const most = -(await this.least(im.times(-sign * cos).add(re, sign * sin)));
      const sine = most / (most > 0 ? near.vmMin * far.vmMin : near.vmMax * far.vmMax);
      return around + sign * (Math.abs(sine) < 1 ? Math.asin(sine) + ROOM : Math.PI / 2);
    };
    const [lower, upper] = [Math.max(angleMin, await reach(-1)), Math.min(angleMax, await reach(1))];
    if (lower < upper)
      this.branches[branches[0]] = { ...this.branches[branches[0]], angleMin: lower, angleMax: upper };
  }

  /** A certified floor of a linear function. */
  private async least({ variables, coefficients, constant: costConstant }: Expression): Promise<number> {
    if (await this.run.shouldStop()) return -Infinity;
    const cost = new Float64Array(this.program.cost.length);
    variables.forEach((variable, k) => (cost[variable] += coefficients[k]));
    const program = { ...this.program, cost, costConstant };
    const { bound, certified } = await prove(program, this.run.nested(), TOLERANCE);
    return certified && bound < Infinity ? bound : -Infinity;
  }
}

/** The cost so far is at most the cutoff. Its quadratic part is a sum of squares of single variables. */
function addCostCutoff(model: Model, cutoff: number): void {
  const { cost, costConstant, quadratic } = model.compile();
  const spare = constant(cutoff - costConstant);
  cost.forEach((slope, variable) => {
    spare.addTerm(variable, -slope);
    for (let k = quadratic.starts[variable]; k < quadratic.starts[variable + 1]; k++) {
      if (quadratic.indices[k] !== variable) throw new RangeError("the cost couples two variables");
      spare.addTerm(addSquare(model, term(variable)), -quadratic.values[k] / 2);
    }
  });
  // As an inequality, this long row would fill the solver's matrix.
  const share = spare.times(1 / Math.max(1, Math.abs(cutoff)));
  const slack = model.addVariable(0);
  model.addImpliedBounds(slack, 0, Math.max(0, model.range(share)[1]) * ROUNDING_MARGIN + ROOM);
  model.addZero(share.addTerm(slack, -1));
}

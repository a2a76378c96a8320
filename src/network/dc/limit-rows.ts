import { constant, type Expression, term, type Variable } from "../../solver/expression.js";
import type { Model, Row, RowName } from "../../solver/model.js";
import type { FlowLimit } from "./limits.js";

/** One side of a limit on any amount of MW: side·(amount − boundMw) ≤ overload. */
export type SoftBound = Pick<FlowLimit, "side" | "boundMw" | "penalty">;

/** Writes limits as rows of one model, in MW. The dual of a row is the shadow price of its limit. */
export class LimitRows {
  /** The overloads that several rows share, by period and branch. */
  private readonly shared: Map<string, Variable> = new Map();
  private readonly overloads: Map<Row, Variable> = new Map();
  /** By overload, the most that any of its rows could need. */
  private readonly needsMw: Map<Variable, number> = new Map();

  /** Penalties are paid for so many `hours`. */
  constructor(
    private readonly model: Model,
    private readonly hours: number = 1,
  ) {}

  addFlowLimit(limit: FlowLimit, flowMw: Expression): Row {
    const { kind, place, period, sharesOverload } = limit;
    return this.add(
      limit,
      flowMw,
      { kind, place, period },
      sharesOverload ? `${period} ${place}` : undefined,
    );
  }

  add({ side, boundMw, penalty }: SoftBound, amountMw: Expression, name: RowName, sharedAs?: string): Row {
    const { model, needsMw } = this;
    const room = constant(side * boundMw).add(amountMw, -side);
    if (penalty === Infinity) return model.addNonnegative(room, name);
    const overload =
      (sharedAs === undefined ? undefined : this.shared.get(sharedAs)) ?? this.addOverload(penalty);
    if (sharedAs !== undefined) this.shared.set(sharedAs, overload);
    needsMw.set(overload, Math.max(needsMw.get(overload) ?? 0, -model.range(room)[0]));
    this.overloads.set(model.rowCount, overload);
    return model.addNonnegative(room.addTerm(overload), name);
  }

  /** 0 for a hard limit. */
  overloadOf(row: Row): Expression {
    const overload = this.overloads.get(row);
    return overload === undefined ? constant(0) : term(overload);
  }

  /** Gives each overload the box that a certified bound needs. No row may be added afterwards. */
  boundOverloads(): void {
    for (const [overload, mostMw] of this.needsMw) this.model.addImpliedBounds(overload, 0, 2 * mostMw);
  }

  private addOverload(penalty: number): Variable {
    const overload = this.model.addVariable(0);
    this.model.addCost(term(overload, penalty * this.hours));
    return overload;
  }
}

import type { Expression } from "../../solver/expression.js";
import type { Model, Row } from "../../solver/model.js";
import type { Problem, Setting } from "../model/problem.js";
import type { ByRequirement, Requirement } from "../model/requirement.js";
import type { Resource } from "../model/resource.js";
import type { Schedule } from "../model/schedule.js";

/** Requirements whose rows are tied together, as the balances of all buses are by the network. */
export interface RequirementFamily {
  list(setting: Setting, resources: readonly Resource[]): Requirement[];
  /**
   * Adds the rows, and writes them into `rows`. `surplusMw` is supply and shortfall less the quantity. Returns how to
   * read what the family adds to a schedule.
   */
  addTo(
    model: Model,
    problem: Problem,
    surplusMw: ByRequirement<Expression>,
    rows: Row[][],
  ): (x: Float64Array) => Partial<Schedule>;
}

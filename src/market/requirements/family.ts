import type { Expression } from "../../solver/expression.js";
import type { Model, Row } from "../../solver/model.js";
import type { Problem, Setting } from "../model/problem.js";
import type { ByRequirement, Requirement } from "../model/requirement.js";
import type { Resource } from "../model/resource.js";

/** The requirements of one kind, or of kinds that belong together. */
export interface RequirementFamily {
  list(setting: Setting, resources: readonly Resource[]): Requirement[];
  /**
   * Adds the rows, and writes them into `rows`. `surplusMw` is supply and shortfall less the quantity.
   */
  addTo(model: Model, problem: Problem, surplusMw: ByRequirement<Expression>, rows: Row[][]): void;
}

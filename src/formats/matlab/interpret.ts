import { InputError } from "../../core/input-error.js";
import { checkLimit, limits } from "../../core/limits.js";
import { quote } from "../../core/wording.js";
import { Scope, evaluate, isColon, selectionOf } from "./evaluate.js";
import { remove, replace } from "./subscripts.js";
import type { Expression, Statement } from "./syntax.js";
import { type Value, asMatrix, scalar, zeros } from "./value.js";

/** Functions such as `idx_bus`: the names and values of their outputs, in order. */
export type Constants = ReadonlyMap<string, readonly (readonly [name: string, value: number])[]>;

export interface Workspace {
  readonly variables: ReadonlyMap<string, Value>;
  /** Where each variable or field, such as "mpc.bus", was last assigned. */
  readonly lines: ReadonlyMap<string, number>;
}

/** What `define_constants` counts as, so that a file cannot repeat it more than some hundred times. */
const WORK_OF_CONSTANTS = 100_000;
const MOST_FIELDS = 200;

/** The variables that the statements leave. */
export function interpret(statements: readonly Statement[], constants: Constants, file?: string): Workspace {
  const scope = new Scope();
  const lines = new Map<string, number>();
  let line = 1;

  /** Tells whether the script goes on. */
  const run = (statement: Statement): boolean => {
    line = statement.line;
    if (statement.kind === "if") {
      const taken = statement.arms.find(({ condition }) => !condition || isTrue(evaluate(condition, scope)));
      return taken?.body.every(run) ?? true;
    }
    if (statement.kind === "constants") define(statement.source, statement.names, constants, scope);
    if (statement.kind === "assign") lines.set(assign(statement.target, statement.value, scope), line);
    return statement.kind !== "return";
  };

  try {
    statements.every(run);
  } catch (error) {
    throw error instanceof InputError
      ? new InputError(error.reason, { file, line: error.line ?? line })
      : error;
  }
  return { variables: scope.variables, lines };
}

function isTrue(value: Value): boolean {
  const { data } = asMatrix(value);
  if (data.some(Number.isNaN)) throw new InputError("the condition is not a number");
  return data.length > 0 && data.every((entry) => entry !== 0);
}

function define(source: string, names: readonly string[], constants: Constants, scope: Scope): void {
  if (source === "define_constants") {
    scope.spend(WORK_OF_CONSTANTS);
    for (const [name, value] of [...constants.values()].flat()) scope.variables.set(name, scalar(value));
    return;
  }
  const outputs = constants.get(source);
  if (!outputs) {
    throw new InputError(`${quote(source)} is not supported: only ${[...constants.keys()].join(", ")} are`);
  }
  if (names.length > outputs.length) throw new InputError(`${source} gives only ${outputs.length} names`);
  names.forEach((name, position) => scope.variables.set(name, scalar(outputs[position][1])));
}

/** Gives the path of what was assigned. */
function assign(target: Expression, source: Expression, scope: Scope): string {
  const path = pathOf(target.kind === "index" ? target.of : target);
  let value = evaluate(source, scope);
  if (target.kind === "index") {
    const matrix = asMatrix(valueAt(path, scope) ?? zeros(0, 0));
    const selection = selectionOf(matrix, target.subscripts, scope);
    const places = selection.rows.length * selection.columns.length;
    checkLimit(places, limits.cells, "numbers");
    if (source.kind === "matrix" && source.numbers.length === 0) {
      const [first, second] = target.subscripts.map(isColon);
      if (!first && !second) throw new InputError("only whole rows or columns can be deleted");
      value = remove(matrix, selection, second ? "rows" : "columns");
    } else value = replace(matrix, selection, asMatrix(value));
    // A copy is far quicker than arithmetic, and a file may well set a few thousand single entries.
    scope.spend(places + value.rows + value.data.length / 16);
  }
  scope.variables.set(path[0], withField(scope.variables.get(path[0]), path.slice(1), value));
  return path.join(".");
}

function pathOf(target: Expression): string[] {
  if (target.kind === "name") return [target.name];
  if (target.kind === "field") return [...pathOf(target.of), target.name];
  throw new InputError("only a variable, a field or a part of a table can be assigned");
}

function valueAt([name, ...fields]: readonly string[], scope: Scope): Value | undefined {
  const inside = (value: Value | undefined, field: string): Value | undefined =>
    value?.kind === "struct" ? value.fields.get(field) : undefined;
  return fields.reduce(inside, scope.variables.get(name));
}

/** Assignment copies, so that two variables never share a struct that one of them changes. */
function withField(holder: Value | undefined, path: readonly string[], value: Value): Value {
  if (path.length === 0) return value;
  const fields = new Map(holder?.kind === "struct" ? holder.fields : []);
  fields.set(path[0], withField(fields.get(path[0]), path.slice(1), value));
  checkLimit(fields.size, MOST_FIELDS, "fields");
  return { kind: "struct", fields };
}

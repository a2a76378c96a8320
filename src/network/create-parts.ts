import { Fields } from "../core/fields.js";
import type { CostInput } from "./input.js";
import type { CostCurve, CostError, CostPoint, Extras } from "./network.js";

/** Stands in the defaults for a number that has none. */
export const REQUIRED = NaN;

/** The numbers of an element, with `null` for no limit. Their values are left to `validateNetwork`. */
export function numbersOf<T extends object, Numbers extends Record<string, number>>(
  source: T,
  path: string,
  defaults: Numbers,
  others: readonly (keyof T & string)[],
): [Numbers & { name?: string }, Fields<T>] {
  const keys = Object.keys(defaults) as (keyof T & string)[];
  const fields = new Fields(source, path, [...keys, ...others]);
  const element: Record<string, unknown> = { ...defaults };
  for (const key of keys) {
    const value = source[key];
    if (value === undefined && Number.isNaN(defaults[key])) fields.fail(key, "is required");
    if (value === null)
      element[key] = /Max|rating/.test(key)
        ? Infinity
        : /Min/.test(key)
          ? -Infinity
          : fields.fail(key, "must be a number");
    else if (value !== undefined) element[key] = value === 0 ? 0 : value;
  }
  if ("name" in source && source.name !== undefined) element.name = fields.text("name" as keyof T & string);
  return [element as Numbers, fields];
}

/** Those of the optional numbers `keys` that an element has. Their values too are left to `validateNetwork`. */
export function givenNumbers<T, Key extends keyof T>(source: T, keys: readonly Key[]): Partial<Pick<T, Key>> {
  const given: Partial<Pick<T, Key>> = {};
  for (const key of keys) if (source[key] !== undefined) given[key] = source[key];
  return given;
}

export function extrasFrom(
  input: Extras | undefined,
  path: string,
  known: readonly string[],
): { extras?: Extras } {
  if (input === undefined) return {};
  const fields = new Fields(input, path, known);
  const given = known.filter((name) => (input[name] ?? 0) !== 0);
  for (const name of given) if (!Number.isFinite(input[name])) fields.fail(name, "must be a finite number");
  return given.length === 0 ? {} : { extras: Object.fromEntries(given.map((name) => [name, input[name]])) };
}

export function costErrorFrom(input: CostError): CostError {
  const fields = new Fields(input, "costError", ["reason", "file", "line", "field"]);
  return {
    reason: fields.text("reason"),
    ...(input.file !== undefined && { file: fields.text("file") }),
    ...(input.line !== undefined && { line: fields.number("line", undefined, { least: 1, whole: true }) }),
    ...(input.field !== undefined && { field: fields.text("field") }),
  };
}

export function costFrom(input: CostInput, path: string): CostCurve {
  if (typeof input === "number") return { kind: "polynomial", coefficients: [0, input] };
  if (Array.isArray(input)) return costFrom({ kind: "piecewise", points: input }, path);
  const source = input as Record<string, unknown>;
  if (source?.kind === undefined) {
    const [{ fixed, linear, quadratic }] = numbersOf(source, path, { fixed: 0, linear: 0, quadratic: 0 }, []);
    return { kind: "polynomial", coefficients: [fixed, linear, quadratic] };
  }
  const fields = new Fields(source, path, ["kind", source.kind === "piecewise" ? "points" : "coefficients"]);
  const kind = fields.choice("kind", ["polynomial", "piecewise"], "polynomial");
  if (kind === "polynomial") return { kind, coefficients: fields.list<number>("coefficients") };
  const pointFrom = (point: CostPoint, k: number): CostPoint =>
    numbersOf(point, `${path}.points[${k}]`, { mw: REQUIRED, cost: REQUIRED }, [])[0];
  return { kind, points: fields.list<CostPoint>("points").map(pointFrom) };
}

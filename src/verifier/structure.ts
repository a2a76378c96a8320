import { Fields } from "../core/fields.js";
import { InputError } from "../core/input-error.js";
import {
  LIMITS,
  type Certificate,
  CERTIFICATE_FORMAT,
  CERTIFICATE_VERSION,
  TERMINALS,
} from "./certificate.js";

/** Beyond this a multiplier would use up the bits of the arithmetic. */
const LARGEST_NUMBER = 1e40;
/** Of splits within splits. Each takes three of the levels that a JSON file may have. */
const DEEPEST_SPLIT = 25;
/** Of the splits of one proof: many hours of tightening. */
const MOST_SPLITS = 100_000;
/** Of the buses in a linear form, and the terms of a square. Expanding either takes the square of that. */
const LONGEST_FORM = 16;
const LONGEST_SQUARE = 256;

/** Throws where a value has not the shape. The path is built only then. */
type Shape = (value: unknown, depth: number) => void;

function refuse(reason: string): never {
  throw new InputError(reason);
}

/** Checks a part, and puts its key before the field of any complaint. */
function checkPart(key: string | number, shape: Shape, value: unknown, depth: number): void {
  try {
    shape(value, depth);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const rest =
      error.field === undefined || error.field.startsWith("[") ? (error.field ?? "") : `.${error.field}`;
    throw new InputError(error.reason, { field: (typeof key === "number" ? `[${key}]` : key) + rest });
  }
}

function satisfying(test: (value: unknown) => boolean, reason: string): Shape {
  return (value) => {
    if (!test(value)) refuse(reason);
  };
}

const isNumber = (value: unknown): value is number =>
  typeof value === "number" && Math.abs(value) <= LARGEST_NUMBER;
const number = satisfying(isNumber, "must be a number between -1e40 and 1e40");
const weight = satisfying((value) => isNumber(value) && value >= 0, "must be a number between 0 and 1e40");
const place = satisfying(Number.isSafeInteger, "must be a whole number");
const flag = satisfying((value) => typeof value === "boolean", "must be true or false");
const oneOf = (choices: readonly unknown[]): Shape =>
  satisfying((value) => choices.includes(value), `must be one of ${choices.join(", ")}`);

function list(entry: Shape, most: number = Infinity): Shape {
  return (value, depth) => {
    if (!Array.isArray(value)) refuse("must be a list");
    if (value.length > most) refuse(`has too many entries: the limit is ${most}`);
    for (const [k, part] of value.entries()) checkPart(k, entry, part, depth);
  };
}

function tuple(...parts: Shape[]): Shape {
  return (value, depth) => {
    if (!Array.isArray(value) || value.length !== parts.length)
      refuse(`must be a list of ${parts.length} values`);
    parts.forEach((part, k) => checkPart(k, part, value[k], depth));
  };
}

function record(required: Record<string, Shape>, optional: Record<string, Shape> = {}): Shape {
  const shapes = { ...required, ...optional };
  return (value, depth) => {
    const source = value as Record<string, unknown>;
    const fields = new Fields(source, "", Object.keys(shapes));
    for (const [key, shape] of Object.entries(shapes)) {
      if (source[key] !== undefined) checkPart(key, shape, source[key], depth);
      else if (key in required) fields.fail(key, "is required");
    }
  };
}

function proofShape(rows: number): Shape {
  const end = oneOf(["from", "to"]);
  const levelTwo = record(
    { shift: weight },
    {
      products: list(
        record({
          limit: oneOf(LIMITS),
          place,
          forms: list(list(tuple(place, number, number), LONGEST_FORM), rows),
        }),
        LONGEST_FORM * rows,
      ),
      ratings: list(tuple(end, place, weight), rows),
      outputs: list(tuple(place, number), rows),
      squares: list(
        record({ constant: number, terms: list(tuple(place, place, number, number), LONGEST_SQUARE) }),
        LONGEST_FORM * rows,
      ),
    },
  );
  const split = record({
    quantity: oneOf(["vm", "p", "q"]),
    terminal: oneOf(TERMINALS),
    place,
    side: oneOf(["below", "above"]),
    value: number,
    proof: (value, depth) =>
      depth < DEEPEST_SPLIT
        ? proof(value, depth + 1)
        : refuse(`splits may be nested ${DEEPEST_SPLIT} deep at most`),
  });
  const proof = record(
    {},
    {
      splits: list(split, MOST_SPLITS),
      infeasible: flag,
      buses: list(tuple(place, number, number, number), rows),
      ratings: list(tuple(end, place, number, number, number, weight), rows),
      boxes: list(tuple(oneOf(TERMINALS), place, number, number, number, weight), rows),
      angles: list(tuple(place, number, number, weight, weight), rows),
      powerFactors: list(tuple(place, number), rows),
      levelTwo,
    },
  );
  return proof;
}

/** Refuses what is not a certificate, before any arithmetic. `elements` counts all rows of the case's tables. */
export function checkStructure(value: unknown, elements: number): Certificate {
  const { format, version } = (value ?? {}) as Partial<Certificate>;
  if (format !== CERTIFICATE_FORMAT)
    throw new InputError(`must be "${CERTIFICATE_FORMAT}" in a certificate`, { field: "format" });
  if (version !== CERTIFICATE_VERSION) {
    const isNewer = typeof version === "number" && version > CERTIFICATE_VERSION;
    const reason = isNewer
      ? `${version} needs a newer release of gridcone`
      : `must be the number ${CERTIFICATE_VERSION}`;
    throw new InputError(reason, { field: "version" });
  }
  // No list needs more than a few entries for each element. The allowance lets another case's proof be judged.
  const rows = 10_000 + 4 * elements;
  const shape = record(
    {
      format: oneOf([format]),
      version: number,
      bound: satisfying(
        (bound) => isNumber(bound) || bound === "infeasible",
        'must be a number or "infeasible"',
      ),
      proof: proofShape(rows),
    },
    {
      case: satisfying((name) => typeof name === "string", "must be text"),
      tieLoadQ: flag,
      dispatch: record({
        buses: list(tuple(place, number, number), rows),
        generators: list(tuple(place, number, number), rows),
        dcLines: list(tuple(place, number, number, number), rows),
      }),
    },
  );
  shape(value, 0);
  return value as Certificate;
}

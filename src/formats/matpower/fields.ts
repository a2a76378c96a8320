import { InputError, type InputPlace } from "../../core/input-error.js";
import { closestName, counted, listed, quote } from "../../core/wording.js";
import { type Network, POWER_FLOW_RULES, type PowerFlowRules } from "../../network/network.js";
import { type Value, checkEvenRows } from "../matlab/value.js";
import { ANNOTATIONS, annotationField } from "./annotations.js";
import { LAYOUTS, type TableName } from "./columns.js";
import type { CaseTable } from "./tables.js";
import { networkFromTables } from "./to-network.js";

interface Field {
  readonly value: Value;
  readonly place: InputPlace;
}

const TABLES = Object.keys(LAYOUTS);
const READ = [
  "version",
  "basemva",
  "power_flow_rules",
  "gencost",
  "dclinecost",
  ...TABLES,
  ...TABLES.map((name) => `${name}_name`),
  ...Object.entries(ANNOTATIONS).flatMap(([name, all]) =>
    all.map(({ column }) => annotationField(name, column)),
  ),
];
/** Labels, and the outcome of an earlier solve: to leave them out does not change the problem. */
const HARMLESS =
  "areas area gentype genfuel name f success et iterations order om x mu var nle nli nln lin qdc nlc raw".split(
    " ",
  );

export function isCaseField(name: string): boolean {
  return READ.includes(name.toLowerCase());
}

/** The parts of a case by their names in lower case, from a script or a MAT-file. */
export class CaseFields extends Map<string, Field> {
  /** `path` is what the file calls the part. */
  add(name: string, value: Value, place: InputPlace, path: string = name): void {
    if (this.has(name.toLowerCase()) && isCaseField(name))
      throw new InputError(`${path} is also set in another letter case`, place);
    this.set(name.toLowerCase(), { value, place });
  }
}

/** The network of a case of version 1 or 2. `missing` gives the complaint about a part that the case lacks. */
export function networkFromFields(
  fields: CaseFields,
  fallbackName: string,
  missing: (name: string) => InputError,
): Network {
  const unread = [...fields].filter(
    ([name, { value }]) => ![...READ, ...HARMLESS].includes(name) && sizeOf(value) > 0,
  );
  const warnings = unread.length > 0 ? [unreadWarning(unread)] : [];
  const required = (name: string): Field => {
    const field = fields.get(name.toLowerCase());
    if (field) return field;
    const near = closestName(
      name,
      unread.map(([other]) => other),
    );
    if (!near) throw missing(name);
    throw new InputError(`the case has no ${name} (is ${quote(near)} meant?)`, fields.get(near)?.place);
  };
  const table = (name: TableName, field: Field): CaseTable => {
    const numbers = tableOf(field, name, LAYOUTS[name].least);
    const matrix = { ...numbers, annotations: annotationsOf(fields, name, numbers.rows) };
    const labels = fields.get(`${name}_name`);
    const names = labels && namesOf(labels.value);
    if (names === undefined || names.length === matrix.rows) return { ...matrix, names };
    warnings.push(
      `${name}_name is ignored: it has ${counted(names.length, "name")} for ${counted(matrix.rows, "row")}.`,
    );
    return matrix;
  };
  const [gencost, dcline, dclinecost] = ["gencost", "dcline", "dclinecost"].map((name) => fields.get(name));
  const title = fields.get("name")?.value;
  const base = required("baseMVA");
  const bus = table("bus", required("bus"));
  const gen = table("gen", required("gen"));
  const branch = table("branch", required("branch"));
  // As in MATPOWER, a case that gives no version is of version 1 unless its generators have the columns of 2.
  const isVersion1 =
    (versionOf(fields.get("version")) ?? (gen.columns < LAYOUTS.gen.inputs.length ? 1 : 2)) === 1;
  if (!isVersion1 && branch.columns === LAYOUTS.branch.inputs.length - 1) {
    throw new InputError("has a column ANGMIN, but no ANGMAX", { ...branch.place(0), field: "branch" });
  }
  return networkFromTables({
    name: (title?.kind === "text" && title.value.trim()) || fallbackName,
    baseMva: base.value.kind === "matrix" && base.value.data.length === 1 ? base.value.data[0] : NaN,
    baseMvaPlace: { ...base.place, field: "baseMVA" },
    bus,
    gen: isVersion1 && gen.columns < LAYOUTS.gen.inputs.length ? firstColumns(gen, LAYOUTS.gen.least) : gen,
    branch:
      isVersion1 && branch.columns !== LAYOUTS.branch.inputs.length
        ? firstColumns(branch, LAYOUTS.branch.least)
        : branch,
    gencost: gencost && tableOf(gencost, "gencost"),
    dcline: dcline && table("dcline", dcline),
    dclinecost: dclinecost && tableOf(dclinecost, "dclinecost"),
    powerFlowRules: rulesOf(fields.get("power_flow_rules")),
    warnings,
  });
}

function annotationsOf(
  fields: ReadonlyMap<string, Field>,
  table: TableName,
  rows: number,
): Map<string, Float64Array> {
  const annotations = new Map<string, Float64Array>();
  for (const { column } of ANNOTATIONS[table]) {
    const name = annotationField(table, column);
    const field = fields.get(name);
    if (!field) continue;
    const { data } = tableOf(field, name);
    if (data.length !== rows) {
      const reason = `has ${counted(data.length, "value")} for ${counted(rows, "row")} of ${table}`;
      throw new InputError(reason, { ...field.place, field: name });
    }
    annotations.set(column, data);
  }
  return annotations;
}

function rulesOf(field: Field | undefined): PowerFlowRules | undefined {
  if (!field) return undefined;
  const { value, place } = field;
  const rules = POWER_FLOW_RULES.find((name) => value.kind === "text" && value.value.toLowerCase() === name);
  if (rules) return rules;
  throw new InputError("must be 'matpower' or 'psse'", { ...place, field: "power_flow_rules" });
}

function versionOf(field: Field | undefined): number | undefined {
  if (!field) return undefined;
  const { value, place } = field;
  const version = value.kind === "text" ? Number(value.value) : value.kind === "matrix" ? value.data[0] : NaN;
  if (version === 1 || version === 2) return version;
  throw new InputError("only versions 1 and 2 of the case format are known", { ...place, field: "version" });
}

/** Without `least`, rows may differ in length, as those of costs do. */
function tableOf({ value, place }: Field, name: string, least?: number): CaseTable {
  if (value.kind !== "matrix") {
    const found = value.kind === "unread" ? `, not ${value.what}` : "";
    throw new InputError(`must be a table of numbers${found}`, { ...place, field: name });
  }
  const { rows, columns, data, lines } = value;
  // A MAT-file has no lines, so a row is named by its number.
  const placeOf = (row?: number): InputPlace => {
    if (place.line !== undefined) return { file: place.file, line: lines?.[row ?? -1] ?? place.line };
    return { file: place.file, field: row === undefined ? name : `${name} row ${row + 1}` };
  };
  if (least !== undefined && rows > 0) {
    checkEvenRows(value, { file: place.file, field: name });
    if (columns < least) {
      throw new InputError(`needs at least ${least} columns, but has ${columns}`, {
        ...placeOf(0),
        field: name,
      });
    }
  }
  return { rows, columns, data, place: placeOf };
}

/** In version 1, results stand where version 2 has more inputs. */
function firstColumns(table: CaseTable, columns: number): CaseTable {
  const entry = (_: unknown, k: number): number =>
    table.data[Math.floor(k / columns) * table.columns + (k % columns)];
  return { ...table, columns, data: Float64Array.from({ length: table.rows * columns }, entry) };
}

function namesOf(value: Value): (string | undefined)[] {
  if (value.kind === "text") return [value.value.trim()];
  if (value.kind !== "cell") return [];
  const isOneRow = value.rows.length === 1 && value.rows[0].every(({ kind }) => kind === "text");
  const cells = isOneRow ? value.rows[0] : value.rows.map(([first]) => first);
  return cells.map((cell) => (cell.kind === "text" ? cell.value.trim() : undefined));
}

function sizeOf(value: Value): number {
  if (value.kind === "matrix" || value.kind === "unread") return value.rows;
  return value.kind === "cell" ? value.rows.length : value.kind === "struct" ? value.fields.size : 0;
}

function unreadWarning(unread: readonly [string, Field][]): string {
  const described = unread.map(([name, { value }]) => {
    const near = closestName(name, READ);
    return `${name} (${counted(sizeOf(value), value.kind === "struct" ? "field" : "row")}${near ? `; is ${quote(near)} meant?` : ""})`;
  });
  return `These fields of the case are not modelled: ${listed(described, 20)}.`;
}

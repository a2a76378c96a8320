import { InputError, type InputPlace } from "../../core/input-error.js";
import { counted } from "../../core/wording.js";
import { EXTRA_COLUMNS, type Generator, type Network } from "../../network/network.js";
import { type NetworkPart, validateNetwork } from "../../network/validate.js";
import { ANNOTATIONS } from "./annotations.js";
import { LAYOUTS, type TableName } from "./columns.js";
import { costRowsFault, costWarnings } from "./costs.js";
import { branchFrom, busFrom, dcLineFrom, generatorFrom } from "./elements.js";
import { type CaseTables, inColumn } from "./tables.js";

const TABLE_OF = { buses: "bus", generators: "gen", branches: "branch", dcLines: "dcline" } as const;

/** MATPOWER's column for each field of a network, so that messages speak the file's language. */
const COLUMN_OF: Readonly<Record<string, string>> = Object.fromEntries(
  (
    "id:BUS_I loadMw:PD loadMvar:QD shuntMw:GS shuntMvar:BS area:BUS_AREA vm:VM vaDeg:VA baseKv:BASE_KV " +
    "zone:ZONE vmMax:VMAX vmMin:VMIN bus:GEN_BUS pMw:PG qMvar:QG qMaxMvar:QMAX qMinMvar:QMIN vmSetpoint:VG " +
    "baseMva:MBASE pMaxMw:PMAX pMinMw:PMIN from:F_BUS to:T_BUS resistance:BR_R reactance:BR_X charging:BR_B " +
    "ratingMva:RATE_A tap:TAP shiftDeg:SHIFT startupCost:STARTUP shutdownCost:SHUTDOWN lossMw:LOSS0 " +
    "lossFraction:LOSS1 cost:COST reactiveCost:COST angleMinDeg:ANGMIN angleMaxDeg:ANGMAX " +
    "latitude:LATITUDE longitude:LONGITUDE regulatedBus:REGULATED_BUS regulationPercent:REGULATION_PERCENT"
  )
    .split(" ")
    .map((pair) => pair.split(":")),
);

/** Turns MATPOWER's tables into a validated network. Here its conventions end: 0 for no limit, 0 for a tap of 1. */
export function networkFromTables(tables: CaseTables): Network {
  // Nothing tells which rows of costs belong to which generators then, but a power flow needs none.
  const fault = tables.gencost && costRowsFault(tables.gencost, tables.gen.rows);
  if (!fault) return convertTables(tables);
  const { reason, file, line, field } = fault;
  const warnings = [...tables.warnings, `The costs are not read, because gencost ${reason}.`];
  return {
    ...convertTables({ ...tables, gencost: undefined, warnings }),
    costError: { reason, file, line, field },
  };
}

function convertTables(tables: CaseTables): Network {
  checkDcCostRows(tables);
  const generators = mapRows(tables, "gen", (cells, row) => generatorFrom(cells, row, tables));
  const network: Network = {
    name: tables.name,
    baseMva: tables.baseMva,
    buses: mapRows(tables, "bus", (cells, row) => busFrom(cells, row, tables.bus)),
    generators,
    branches: mapRows(tables, "branch", (cells, row) => branchFrom(cells, row, tables.branch)),
    dcLines: mapRows(tables, "dcline", (cells, row) => dcLineFrom(cells, row, tables)),
    ...(tables.powerFlowRules === "psse" && { powerFlowRules: "psse" }),
    warnings: [
      ...new Set([...tables.warnings, ...capabilityWarnings(generators), ...costWarnings(tables.gencost)]),
    ],
  };
  return validateNetwork(network, (field, part, row) => placeOf(tables, field, part, row));
}

function placeOf(tables: CaseTables, field: string, part?: NetworkPart, row: number = 0): InputPlace {
  if (part === undefined) return field === "baseMva" ? tables.baseMvaPlace : tables.bus.place();
  const costs = part === "generators" ? tables.gencost : tables.dclinecost;
  const table = /cost$/i.test(field) ? costs : tables[TABLE_OF[part]];
  const place = table?.place(field === "reactiveCost" ? tables.gen.rows + row : row);
  return inColumn(place, COLUMN_OF[field] ?? field);
}

/** `cells` holds the input columns of each row in turn, with 0 for those that the table leaves out. */
function mapRows<T extends object>(
  tables: CaseTables,
  name: TableName,
  convert: (cells: Float64Array, row: number) => T,
): T[] {
  const table = tables[name];
  if (!table) return [];
  const { inputs } = LAYOUTS[name];
  const cells = new Float64Array(inputs.length);
  const width = Math.min(table.columns, inputs.length);
  const converted: T[] = [];
  for (let row = 0; row < table.rows; row++) {
    const start = row * table.columns;
    cells.set(table.data.subarray(start, start + width));
    if (cells.includes(NaN)) clearNaN(cells, name, table.place(row));
    converted.push(convert(cells, row));
  }
  for (const { column, set } of ANNOTATIONS[name]) {
    const values = table.annotations?.get(column);
    if (values) converted.forEach((element, row) => Number.isNaN(values[row]) || set(element, values[row]));
  }
  return converted;
}

/** Converters write NaN for what they do not know, which does no harm in a column that no model uses. */
function clearNaN(cells: Float64Array, name: TableName, place: InputPlace): void {
  cells.forEach((value, column) => {
    if (!Number.isNaN(value)) return;
    const field = LAYOUTS[name].inputs[column];
    const isUnused = ["MBASE", ...EXTRA_COLUMNS.gen, ...EXTRA_COLUMNS.branch].includes(field);
    if (!isUnused) throw new InputError("is not a number", inColumn(place, field));
    cells[column] = 0;
  });
}

function checkDcCostRows({ dcline, dclinecost }: CaseTables): void {
  if (dclinecost?.rows && dclinecost.rows !== dcline?.rows) {
    const reason = `has ${counted(dclinecost.rows, "row")} for ${counted(dcline?.rows ?? 0, "DC line")}`;
    throw new InputError(reason, { ...dclinecost.place(), field: "dclinecost" });
  }
}

function capabilityWarnings(generators: readonly Generator[]): string[] {
  const count = generators.filter(({ inService, extras }) => inService && extras?.PC1 !== extras?.PC2).length;
  if (count === 0) return [];
  return [
    `The P-Q capability curves (PC1 to QC2MAX) of ${counted(count, "generator")} are not modelled: only PMIN, PMAX, QMIN and QMAX apply.`,
  ];
}

import { InputError } from "../../core/input-error.js";
import {
  BUS_TYPES,
  type Branch,
  type Bus,
  type DcLine,
  EXTRA_COLUMNS,
  type Generator,
  type Writable,
} from "../../network/network.js";
import { generatorCosts, optionalCost } from "./costs.js";
import { type CaseTable, type CaseTables, inColumn } from "./tables.js";

// Each function takes the input columns of one row, in the order of `LAYOUTS`.

function named<T extends { name?: string }>(element: T, table: CaseTable | undefined, row: number): T {
  if (table?.names?.[row]) element.name = table.names[row];
  return element;
}

function addExtras(
  element: { extras?: Record<string, number> },
  cells: Float64Array,
  name: "gen" | "branch",
): void {
  const first = name === "gen" ? 10 : 6;
  const columns = EXTRA_COLUMNS[name];
  for (let k = 0; k < columns.length; k++) {
    const value = cells[first + k];
    // These are ratings and ramp rates, in which 0 too stands for no limit.
    if (value !== 0 && Number.isFinite(value)) (element.extras ??= {})[columns[k]] = value;
  }
}

export function busFrom(cells: Float64Array, row: number, table: CaseTable): Bus {
  const type = BUS_TYPES[cells[1] - 1];
  if (type === undefined) {
    const reason = `must be 1 (PQ), 2 (PV), 3 (reference) or 4 (isolated), not ${cells[1]}`;
    throw new InputError(reason, inColumn(table.place(row), "BUS_TYPE"));
  }
  const bus: Writable<Bus> = {
    id: cells[0],
    type,
    loadMw: cells[2],
    loadMvar: cells[3],
    shuntMw: cells[4],
    shuntMvar: cells[5],
    area: cells[6],
    vm: cells[7],
    vaDeg: cells[8],
    baseKv: cells[9],
    zone: cells[10],
    vmMax: cells[11],
    vmMin: cells[12],
  };
  return named(bus, table, row);
}

export function generatorFrom(cells: Float64Array, row: number, { gen, gencost }: CaseTables): Generator {
  const generator: Writable<Generator> = {
    bus: cells[0],
    pMw: cells[1],
    qMvar: cells[2],
    qMaxMvar: cells[3],
    qMinMvar: cells[4],
    vmSetpoint: cells[5],
    baseMva: cells[6],
    inService: cells[7] > 0,
    pMaxMw: cells[8],
    pMinMw: cells[9],
    startupCost: 0,
    shutdownCost: 0,
  };
  if (gencost?.rows) Object.assign(generator, generatorCosts(gencost, row, gen.rows));
  addExtras(generator, cells, "gen");
  return named(generator, gen, row);
}

export function branchFrom(cells: Float64Array, row: number, table: CaseTable): Branch {
  const isFree = cells[11] === 0 && cells[12] === 0;
  const branch: Writable<Branch> = {
    from: cells[0],
    to: cells[1],
    resistance: cells[2],
    reactance: cells[3],
    charging: cells[4],
    ratingMva: cells[5] || Infinity,
    tap: NaN,
    shiftDeg: NaN,
    inService: cells[10] > 0,
    angleMinDeg: isFree || cells[11] <= -360 ? -Infinity : cells[11],
    angleMaxDeg: isFree || cells[12] >= 360 ? Infinity : cells[12],
  };
  // Cases list their lines first. Had these fields begun as whole numbers, V8 would rebuild every line at the
  // first transformer.
  branch.tap = cells[8] || 1;
  branch.shiftDeg = cells[9];
  addExtras(branch, cells, "branch");
  return named(branch, table, row);
}

export function dcLineFrom(cells: Float64Array, row: number, { dcline, dclinecost }: CaseTables): DcLine {
  const line: Writable<DcLine> = {
    from: cells[0],
    to: cells[1],
    inService: cells[2] > 0,
    pMw: cells[3],
    pMinMw: cells[9],
    pMaxMw: cells[10],
    lossMw: cells[15],
    lossFraction: cells[16],
    fromEnd: { qMvar: cells[5], vmSetpoint: cells[7], qMinMvar: cells[11], qMaxMvar: cells[12] },
    toEnd: { qMvar: cells[6], vmSetpoint: cells[8], qMinMvar: cells[13], qMaxMvar: cells[14] },
  };
  if (dclinecost?.rows) Object.assign(line, optionalCost("cost", dclinecost, row));
  return named(line, dcline, row);
}

import { InputError } from "../../core/input-error.js";
import {
  BUS_TYPES,
  type Branch,
  type Bus,
  type CostCurve,
  type DcLine,
  EXTRA_COLUMNS,
  type Generator,
  type Network,
} from "../../network/network.js";
import { ANNOTATIONS } from "./annotations.js";
import { COST_COLUMNS, LAYOUTS, PIECEWISE_MODEL, POLYNOMIAL_MODEL } from "./columns.js";

/** One table of a case, ready to be written as text or CSV. */
export interface WrittenTable {
  readonly name: "bus" | "gen" | "branch" | "gencost" | "dcline" | "dclinecost";
  readonly columns: readonly string[];
  readonly rows: readonly (readonly number[])[];
  /** Present where any row has a name. Each is on one line. */
  readonly names?: readonly string[];
  /** Those annotations that any row has, with NaN where a row has none. */
  readonly annotations?: readonly { readonly column: string; readonly values: readonly number[] }[];
}

/** A network in MATPOWER's columns and conventions. Costs and DC lines have a table only where there are any. */
export function tablesOf(network: Network): WrittenTable[] {
  const { buses, generators, branches, dcLines } = network;
  const table = <T extends { name?: string }>(
    name: keyof typeof LAYOUTS,
    elements: readonly T[],
    rowOf: (element: T, row: number) => number[],
  ): WrittenTable => ({
    name,
    columns: LAYOUTS[name].inputs,
    rows: elements.map(rowOf),
    annotations: ANNOTATIONS[name]
      .filter(({ get }) => elements.some((element) => get(element) !== undefined))
      .map(({ column, get }) => ({ column, values: elements.map((element) => get(element) ?? NaN) })),
    ...(elements.some((element) => element.name) && {
      names: elements.map((element) => oneLine(element.name ?? "")),
    }),
  });
  const dcCosts = dcLines.some(({ cost }) => cost) ? dcLines.map(({ cost }) => costRow(cost)) : [];
  return [
    table("bus", buses, busRow),
    table("gen", generators, generatorRow),
    table("branch", branches, branchRow),
    ...costTable("gencost", generatorCosts(generators)),
    ...(dcLines.length > 0 ? [table("dcline", dcLines, dcLineRow)] : []),
    ...costTable("dclinecost", dcCosts),
  ];
}

export function oneLine(text: string): string {
  return text.replace(/[\p{Cc}\u2028\u2029]/gu, " ").trim();
}

/** The shortest text that reads back as the same number. */
export function numberText(value: number): string {
  return Math.abs(value) === Infinity ? (value > 0 ? "Inf" : "-Inf") : String(value);
}

function busRow(bus: Bus): number[] {
  const { id, loadMw, loadMvar, shuntMw, shuntMvar, area, vm, vaDeg, baseKv, zone, vmMax, vmMin } = bus;
  const type = BUS_TYPES.indexOf(bus.type) + 1;
  return [id, type, loadMw, loadMvar, shuntMw, shuntMvar, area, vm, vaDeg, baseKv, zone, vmMax, vmMin];
}

function generatorRow(generator: Generator): number[] {
  const { bus, pMw, qMvar, qMaxMvar, qMinMvar, vmSetpoint, baseMva, inService, pMaxMw, pMinMw } = generator;
  const extras = EXTRA_COLUMNS.gen.map((column) => generator.extras?.[column] ?? 0);
  return [bus, pMw, qMvar, qMaxMvar, qMinMvar, vmSetpoint, baseMva, +inService, pMaxMw, pMinMw, ...extras];
}

function branchRow(branch: Branch, row: number): number[] {
  const { from, to, resistance, reactance, charging, shiftDeg, inService } = branch;
  const angles = [Math.max(-360, branch.angleMinDeg), Math.min(360, branch.angleMaxDeg)];
  if (angles.every((angle) => angle === 0)) {
    throw new InputError("angle limits of 0 and 0 cannot be written, as MATPOWER reads them as no limit", {
      field: `branches[${row}]`,
    });
  }
  const ratings = [
    branch.ratingMva === Infinity ? 0 : branch.ratingMva,
    ...EXTRA_COLUMNS.branch.map((column) => branch.extras?.[column] ?? 0),
  ];
  const tap = branch.tap === 1 && shiftDeg === 0 ? 0 : branch.tap;
  return [from, to, resistance, reactance, charging, ...ratings, tap, shiftDeg, +inService, ...angles];
}

function dcLineRow({
  from,
  to,
  inService,
  pMw,
  pMinMw,
  pMaxMw,
  lossMw,
  lossFraction,
  fromEnd,
  toEnd,
}: DcLine): number[] {
  const delivered = inService ? pMw - lossMw - lossFraction * pMw : 0;
  const state = [pMw, delivered, fromEnd.qMvar, toEnd.qMvar, fromEnd.vmSetpoint, toEnd.vmSetpoint];
  const limits = [pMinMw, pMaxMw, fromEnd.qMinMvar, fromEnd.qMaxMvar, toEnd.qMinMvar, toEnd.qMaxMvar];
  return [from, to, +inService, ...state, ...limits, lossMw, lossFraction];
}

function costRow(curve: CostCurve | undefined, startup: number = 0, shutdown: number = 0): number[] {
  if (curve?.kind === "piecewise") {
    return [
      PIECEWISE_MODEL,
      startup,
      shutdown,
      curve.points.length,
      ...curve.points.flatMap(({ mw, cost }) => [mw, cost]),
    ];
  }
  const coefficients = curve?.coefficients ?? [];
  return [POLYNOMIAL_MODEL, startup, shutdown, coefficients.length, ...coefficients.toReversed()];
}

function generatorCosts(generators: readonly Generator[]): number[][] {
  if (!generators.some((each) => each.cost ?? each.reactiveCost ?? (each.startupCost || each.shutdownCost)))
    return [];
  const active = generators.map(({ cost, inService, startupCost, shutdownCost }, row) => {
    if (cost || !inService) return costRow(cost, startupCost, shutdownCost);
    throw new InputError("has no cost, and a case holds a cost for every generator or for none", {
      field: `generators[${row}]`,
    });
  });
  const hasReactive = generators.some(({ reactiveCost }) => reactiveCost);
  return hasReactive ? [...active, ...generators.map(({ reactiveCost }) => costRow(reactiveCost))] : active;
}

/** MATLAB needs rows of one length, so short ones are filled with zeros. */
function costTable(name: "gencost" | "dclinecost", rows: readonly number[][]): WrittenTable[] {
  if (rows.length === 0) return [];
  const width = rows.reduce((most, row) => Math.max(most, row.length), 5);
  const columns = Array.from({ length: width }, (_, k) => (k < 4 ? COST_COLUMNS[k] : `COST${k - 3}`));
  return [{ name, columns, rows: rows.map((row) => columns.map((_, k) => row[k] ?? 0)) }];
}

import type { DcLine, Network } from "../../network/network.js";
import { LAYOUTS, type TableName } from "./columns.js";
import { type WrittenTable, tablesOf } from "./from-network.js";
import { formatMatpower } from "./write.js";

/** Absent where the model has no such figure, or the element is out of service. */
type Figures<Names extends string> = readonly { readonly [Name in Names]?: number | null }[];

/**
 * A solved network, row for row. A field that ends in `LimitPrice` is the saving in $/h from one more MW, MVAr,
 * MVA, per unit or degree of room: positive at an upper limit and negative at a lower one.
 */
export interface SolvedCase {
  readonly status: string;
  readonly model?: string;
  readonly cost?: number | null;
  readonly buses: Figures<"vm" | "vaDeg" | "lmp" | "lmpReactive" | "vmLimitPrice">;
  readonly generators: Figures<"pMw" | "qMvar" | "pLimitPrice" | "qLimitPrice">;
  readonly branches: Figures<
    "pFromMw" | "qFromMvar" | "pToMw" | "qToMvar" | "fromLimitPrice" | "toLimitPrice" | "angleLimitPrice"
  >;
  readonly dcLines?: Figures<
    "pFromMw" | "qFromMvar" | "qToMvar" | "pLimitPrice" | "qFromLimitPrice" | "qToLimitPrice"
  >;
}

type Figure = number | null | undefined;

/** A MATPOWER case at its solution, with the result columns that `runopf` adds. `file` is the path that it is for. */
export function formatSolvedCase(network: Network, solved: SolvedCase, file: string): string {
  const state = stateOf(network, solved);
  const results = resultColumns(solved);
  const withResults = (table: WrittenTable): WrittenTable => {
    if (table.name === "gencost" || table.name === "dclinecost") return table;
    const added = LAYOUTS[table.name].results;
    const values = results[table.name];
    const rows = table.rows.map((row, k) => [...row, ...added.map((_, column) => values[k]?.[column] ?? 0)]);
    return { ...table, columns: [...table.columns, ...added], rows };
  };
  return formatMatpower(state, {
    file,
    comments: [
      `Solved${solved.model ? ` under the ${solved.model} model` : ""}, with status ${solved.status}.`,
    ],
    scalars: {
      ...(typeof solved.cost === "number" && { f: solved.cost }),
      success: Number(solved.status === "optimal"),
    },
    tables: tablesOf(state).map(withResults),
  });
}

/** The network with the solution as its voltages, outputs and set points, so that a power flow reproduces it. */
function stateOf(network: Network, solved: SolvedCase): Network {
  const buses = network.buses.map((bus, k) => {
    const { vm, vaDeg } = bus.type === "isolated" ? bus : solved.buses[k];
    return { ...bus, vm: vm ?? bus.vm, vaDeg: vaDeg ?? bus.vaDeg };
  });
  const vmOf = new Map(buses.map(({ id, vm }) => [id, vm]));
  const generators = network.generators.map((generator, k) => {
    const { pMw, qMvar } = solved.generators[k];
    const vmSetpoint =
      (generator.inService && vmOf.get(generator.regulatedBus ?? generator.bus)) || generator.vmSetpoint;
    return { ...generator, pMw: pMw ?? 0, qMvar: qMvar ?? 0, vmSetpoint };
  });
  const dcLines = network.dcLines.map((line, k): DcLine => {
    const { pFromMw, qFromMvar, qToMvar } = solved.dcLines?.[k] ?? {};
    return {
      ...line,
      pMw: pFromMw ?? 0,
      fromEnd: { ...line.fromEnd, qMvar: qFromMvar ?? 0, vmSetpoint: vmOf.get(line.from) ?? 1 },
      toEnd: { ...line.toEnd, qMvar: qToMvar ?? 0, vmSetpoint: vmOf.get(line.to) ?? 1 },
    };
  });
  return { ...network, buses, generators, dcLines };
}

/** MATPOWER has a multiplier of 0 or more for each side of a limit. */
function upperThenLower(price: Figure): number[] {
  return [Math.max(0, price ?? 0), Math.max(0, -(price ?? 0))];
}

function lowerThenUpper(price: Figure): number[] {
  return upperThenLower(price).reverse();
}

function resultColumns({
  buses,
  generators,
  branches,
  dcLines = [],
}: SolvedCase): Record<TableName, Figure[][]> {
  return {
    bus: buses.map((bus) => [bus.lmp, bus.lmpReactive, ...upperThenLower(bus.vmLimitPrice)]),
    gen: generators.map(({ pLimitPrice, qLimitPrice }) => [pLimitPrice, qLimitPrice].flatMap(upperThenLower)),
    branch: branches.map((branch) => [
      ...[branch.pFromMw, branch.qFromMvar, branch.pToMw, branch.qToMvar],
      ...[branch.fromLimitPrice, branch.toLimitPrice, ...lowerThenUpper(branch.angleLimitPrice)],
    ]),
    dcline: dcLines.map((line) =>
      [line.pLimitPrice, line.qFromLimitPrice, line.qToLimitPrice].flatMap(lowerThenUpper),
    ),
  };
}

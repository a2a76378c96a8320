import { RADIANS_PER_DEGREE, type Grid } from "../../network/grid.js";
import type { DispatchPrices } from "../solution/solution.js";

export type LimitKind =
  | "rating"
  | "emergencyRating"
  | "angle"
  | "voltage"
  | "realOutput"
  | "reactiveOutput"
  | "transfer"
  | "reactiveFrom"
  | "reactiveTo";

/** A limit that binds. */
export interface BindingLimit {
  kind: LimitKind;
  /** The table of the result that holds the element, and its position there, from 0. */
  table: "buses" | "generators" | "branches" | "dcLines";
  index: number;
  side: "upper" | "lower";
  limit: number;
  unit: "MVA" | "MW" | "MVAr" | "pu" | "deg";
  /** What one more unit of room would save: in $/h, or in a diagnosis in MW of relief. */
  shadowPrice: number;
  /** For a person, such as "rating of branch 6 (bus 4 to 5)". */
  description: string;
}

/** The network's own limits come first, and within each kind the dearest. `scale` multiplies every price. */
export function bindingLimits(grid: Grid, prices: DispatchPrices, scale: number = 1): BindingLimit[] {
  const { network, baseMva } = grid;
  const { buses, generators, branches, dcLines } = network;
  const names = {
    buses: (row: number) => `bus ${buses[row].id}`,
    generators: (row: number) => `generator ${row + 1} (bus ${generators[row].bus})`,
    branches: (row: number) => `branch ${row + 1} (bus ${branches[row].from} to ${branches[row].to})`,
    dcLines: (row: number) => `DC line ${row + 1} (bus ${dcLines[row].from} to ${dcLines[row].to})`,
  };
  const find = (
    [kind, table, unit, quantity]: [LimitKind, BindingLimit["table"], BindingLimit["unit"], string],
    duals: Float64Array,
    range: (row: number) => [number, number],
  ): BindingLimit[] => {
    const perUnit = unit === "pu" ? 1 : unit === "deg" ? RADIANS_PER_DEGREE : 1 / baseMva;
    const found: BindingLimit[] = [];
    duals.forEach((dual, k) => {
      if (dual === 0) return;
      const { row } = grid[table][k];
      const limit = range(row)[dual > 0 ? 1 : 0];
      const extreme = kind === "rating" ? "" : dual > 0 ? "maximum " : "minimum ";
      if (!Number.isFinite(limit)) return;
      found.push({
        kind,
        table,
        index: row,
        side: dual > 0 ? "upper" : "lower",
        limit,
        unit,
        shadowPrice: Math.abs(dual) * perUnit * scale,
        description: `${extreme}${quantity} of ${names[table](row)}`,
      });
    });
    return found.sort((a, b) => b.shadowPrice - a.shadowPrice);
  };
  const afterOutages = prices.afterOutages.flatMap(({ limit, dual }): BindingLimit[] => {
    if (dual === 0) return [];
    const [index, lost] = limit.branches.map((k) => grid.branches[k].row);
    return [
      {
        kind: "emergencyRating",
        table: "branches",
        index,
        side: "upper",
        limit: Math.abs(limit.boundMw),
        unit: "MW",
        shadowPrice: (dual * scale) / baseMva,
        description: `emergency rating of ${names.branches(index)} after the loss of ${names.branches(lost)}`,
      },
    ];
  });
  return [
    ...find(["rating", "branches", "MVA", "rating"], prices.rating, (k) => [
      -Infinity,
      branches[k].ratingMva,
    ]),
    ...afterOutages.sort((a, b) => b.shadowPrice - a.shadowPrice),
    ...find(["angle", "branches", "deg", "angle"], prices.angle, (k) => [
      branches[k].angleMinDeg,
      branches[k].angleMaxDeg,
    ]),
    ...find(["voltage", "buses", "pu", "voltage"], prices.voltage, (k) => [buses[k].vmMin, buses[k].vmMax]),
    ...find(["transfer", "dcLines", "MW", "transfer"], prices.dcP, (k) => [
      dcLines[k].pMinMw,
      dcLines[k].pMaxMw,
    ]),
    ...find(["reactiveFrom", "dcLines", "MVAr", "reactive output at the from end"], prices.dcQFrom, (k) =>
      reactiveRange(dcLines[k].fromEnd),
    ),
    ...find(["reactiveTo", "dcLines", "MVAr", "reactive output at the to end"], prices.dcQTo, (k) =>
      reactiveRange(dcLines[k].toEnd),
    ),
    ...find(["realOutput", "generators", "MW", "output"], prices.pg, (k) => [
      generators[k].pMinMw,
      generators[k].pMaxMw,
    ]),
    ...find(["reactiveOutput", "generators", "MVAr", "reactive output"], prices.qg, (k) =>
      reactiveRange(generators[k]),
    ),
  ];
}

function reactiveRange({ qMinMvar, qMaxMvar }: { qMinMvar: number; qMaxMvar: number }): [number, number] {
  return [qMinMvar, qMaxMvar];
}

import { ANNOTATIONS } from "../matpower/annotations.js";
import { LAYOUTS, type TableName } from "../matpower/columns.js";
import type { TableSpec } from "../text/table.js";

interface Columns {
  readonly required: readonly string[];
  /** The other columns default to 0. */
  readonly defaults: Readonly<Record<string, number>>;
  /** The names in the comments of MATPOWER's case files, and a few more. */
  readonly aliases: Readonly<Record<string, string>>;
}

const ENDS = {
  fbus: "F_BUS",
  from: "F_BUS",
  from_bus: "F_BUS",
  tbus: "T_BUS",
  to: "T_BUS",
  to_bus: "T_BUS",
  status: "BR_STATUS",
};

export const CSV_COLUMNS: Readonly<Record<TableName, Columns>> = {
  bus: {
    required: ["BUS_I", "BUS_TYPE", "PD"],
    defaults: { BUS_AREA: 1, VM: 1, ZONE: 1, VMAX: 1.1, VMIN: 0.9 },
    aliases: {
      type: "BUS_TYPE",
      area: "BUS_AREA",
      bus_name: "NAME",
      lat: "LATITUDE",
      lon: "LONGITUDE",
      lng: "LONGITUDE",
    },
  },
  gen: {
    required: ["GEN_BUS", "PMAX"],
    defaults: { QMAX: Infinity, QMIN: -Infinity, VG: 1, MBASE: 100, GEN_STATUS: 1 },
    aliases: { bus: "GEN_BUS", status: "GEN_STATUS", gen_name: "NAME" },
  },
  branch: {
    required: ["F_BUS", "T_BUS", "BR_X"],
    defaults: { BR_STATUS: 1, ANGMIN: -360, ANGMAX: 360 },
    aliases: { ...ENDS, r: "BR_R", x: "BR_X", b: "BR_B", ratio: "TAP", angle: "SHIFT", branch_name: "NAME" },
  },
  dcline: { required: ["F_BUS", "T_BUS", "PMAX"], defaults: { BR_STATUS: 1, VF: 1, VT: 1 }, aliases: ENDS },
};

export function specOf(name: TableName): TableSpec {
  const { required, aliases } = CSV_COLUMNS[name];
  const { inputs, results } = LAYOUTS[name];
  return {
    required,
    aliases,
    optional: [
      ...inputs.filter((column) => !required.includes(column)),
      ...results,
      ...ANNOTATIONS[name].map(({ column }) => column),
      "NAME",
      // matpowercaseframes numbers the rows in a column that is named after the table.
      name,
    ],
  };
}

/** `costTable` finds the columns of the values. */
export const COST_SPEC: TableSpec = {
  required: ["MODEL", "NCOST"],
  optional: ["STARTUP", "SHUTDOWN"],
  aliases: { n: "NCOST" },
  others: "keep",
  ragged: true,
};

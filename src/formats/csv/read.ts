import { InputError } from "../../core/input-error.js";
import { type Network, POWER_FLOW_RULES } from "../../network/network.js";
import type { TableName } from "../matpower/columns.js";
import type { CaseTable, CaseTables } from "../matpower/tables.js";
import { networkFromTables } from "../matpower/to-network.js";
import { fileName } from "../text/file-name.js";
import { type Table, type TableSpec, readTable } from "../text/table.js";
import { costTable, defaultWarnings, elementTable } from "./case-table.js";
import { COST_SPEC, specOf } from "./columns.js";
import { nameInCell } from "./names.js";

export const FOLDER_VERSION = 1;
/** The files of a network's folder, without ".csv". */
export const FOLDER_TABLES = ["case", "bus", "gen", "branch", "gencost", "dcline", "dclinecost"] as const;

export type FolderFiles = Partial<
  Record<(typeof FOLDER_TABLES)[number], { readonly file: string; readonly content: string | Uint8Array }>
>;

const CASE_SPEC: TableSpec = { required: ["BASE_MVA"], optional: ["VERSION", "NAME", "POWER_FLOW_RULES"] };

/** Reads a network from the files of a folder of CSV tables. */
export function parseCsvFolder(files: FolderFiles, folder: string, encoding?: string): Network {
  const warnings: string[] = [];
  const open = (name: keyof FolderFiles, spec: TableSpec): Table | undefined => {
    const table = files[name] && readTable(files[name].content, spec, { file: files[name].file, encoding });
    warnings.push(...(table?.warnings ?? []));
    return table;
  };
  const elements = (name: TableName): CaseTable => {
    const table = open(name, specOf(name));
    if (table) warnings.push(...defaultWarnings(table, name));
    if (table) return elementTable(table, name);
    throw new InputError(
      `there is no ${name}.csv: a network's folder holds bus.csv, gen.csv and branch.csv`,
      { file: folder },
    );
  };
  const costs = (name: "gencost" | "dclinecost"): CaseTable | undefined => {
    const table = open(name, COST_SPEC);
    const read = table && costTable(table);
    warnings.push(...(read?.warnings ?? []));
    return read?.costs;
  };
  if (!files.case)
    warnings.push("There is no case.csv to give BASE_MVA, so the base is taken to be 100 MVA.");
  return networkFromTables({
    ...summaryOf(open("case", CASE_SPEC), folder),
    bus: elements("bus"),
    gen: elements("gen"),
    branch: elements("branch"),
    gencost: costs("gencost"),
    dcline: files.dcline && elements("dcline"),
    dclinecost: costs("dclinecost"),
    warnings,
  });
}

function summaryOf(
  table: Table | undefined,
  folder: string,
): Pick<CaseTables, "name" | "baseMva" | "baseMvaPlace" | "powerFlowRules"> {
  if (!table) return { name: fileName(folder), baseMva: 100, baseMvaPlace: { file: folder } };
  if (table.rows.length !== 1) throw new InputError("needs exactly one row under its header", table.place);
  const [row] = table.rows;
  const version = row.optionalNumber("VERSION") ?? FOLDER_VERSION;
  if (version !== FOLDER_VERSION)
    throw row.error("VERSION", `this release reads version ${FOLDER_VERSION}, not ${version}`);
  const name = nameInCell(row.optionalText("NAME")) ?? fileName(folder);
  return {
    name,
    baseMva: row.number("BASE_MVA"),
    baseMvaPlace: row.place("BASE_MVA"),
    powerFlowRules: row.optionalChoice("POWER_FLOW_RULES", POWER_FLOW_RULES),
  };
}

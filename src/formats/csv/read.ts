import { InputError } from "../../core/input-error.js";
import type { Network } from "../../network/network.js";
import type { TableName } from "../matpower/columns.js";
import type { CaseTable } from "../matpower/tables.js";
import { networkFromTables } from "../matpower/to-network.js";
import { type Table, type TableSpec, readTable } from "../text/table.js";
import { costTable, defaultWarnings, elementTable } from "./case-table.js";
import { COST_SPEC, specOf } from "./columns.js";
import { type FolderFile, readSummary } from "./summary.js";

/** The files of a network's folder, without ".csv". */
export const FOLDER_TABLES = ["case", "bus", "gen", "branch", "gencost", "dcline", "dclinecost"] as const;

/** Those, and one that is read but never written. */
export const FOLDER_FILES: readonly (keyof FolderFiles)[] = [...FOLDER_TABLES, "info"];

export type FolderFiles = Partial<Record<(typeof FOLDER_TABLES)[number] | "info", FolderFile>>;

/** Reads a network from the files of a folder of CSV tables. */
export function parseCsvFolder(files: FolderFiles, folder: string, encoding?: string): Network {
  const summary = readSummary(files, folder, encoding);
  const warnings = [...summary.warnings];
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
  return networkFromTables({
    ...summary,
    bus: elements("bus"),
    gen: elements("gen"),
    branch: elements("branch"),
    gencost: costs("gencost"),
    dcline: files.dcline && elements("dcline"),
    dclinecost: costs("dclinecost"),
    warnings,
  });
}

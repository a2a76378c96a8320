import { InputError } from "../../core/input-error.js";
import { nameKey } from "../../core/wording.js";
import { POWER_FLOW_RULES } from "../../network/network.js";
import type { CaseTables } from "../matpower/tables.js";
import { decodeText } from "../text/decode.js";
import { fileName } from "../text/file-name.js";
import { type Table, type TableSpec, readTable } from "../text/table.js";
import { nameInCell } from "./names.js";

/** Other programs write the version of MATPOWER's format, 2, in this place. So a next version of ours must be 3. */
export const FOLDER_VERSION = 1;
const MATPOWER_VERSION = 2;

export interface FolderFile {
  readonly file: string;
  readonly content: string | Uint8Array;
}

type Summary = Pick<CaseTables, "name" | "baseMva" | "baseMvaPlace" | "powerFlowRules" | "warnings">;

const CASE_SPEC: TableSpec = { required: ["BASE_MVA"], optional: ["VERSION", "NAME", "POWER_FLOW_RULES"] };
/** The header of the table that matpowercaseframes writes. Any other info.csv is no part of the network. */
const INFO_HEADER = /^[^\p{L}\n]*info[^\p{L}\n]*$/imu;

/** What a folder says of its network as a whole: in our `case.csv`, or in the `info.csv` of matpowercaseframes. */
export function readSummary(
  files: { readonly case?: FolderFile; readonly info?: FolderFile },
  folder: string,
  encoding?: string,
): Summary {
  const name = fileName(folder);
  if (files.case)
    return caseSummary(readTable(files.case.content, CASE_SPEC, { file: files.case.file, encoding }), name);
  const base = files.info && baseInInfo(files.info, encoding);
  if (base) return { name, ...base, warnings: [] };
  const warning = "There is no case.csv to give BASE_MVA, so the base is taken to be 100 MVA.";
  return { name, baseMva: 100, baseMvaPlace: { file: folder }, warnings: [warning] };
}

function caseSummary(table: Table, fallbackName: string): Summary {
  if (table.rows.length !== 1) throw new InputError("needs exactly one row under its header", table.place);
  const [row] = table.rows;
  const version = row.optionalNumber("VERSION") ?? FOLDER_VERSION;
  if (version !== FOLDER_VERSION && version !== MATPOWER_VERSION) {
    throw row.error("VERSION", `this release reads version ${FOLDER_VERSION}, not ${version}`);
  }
  return {
    name: nameInCell(row.optionalText("NAME")) ?? fallbackName,
    baseMva: row.number("BASE_MVA"),
    baseMvaPlace: row.place("BASE_MVA"),
    powerFlowRules: row.optionalChoice("POWER_FLOW_RULES", POWER_FLOW_RULES),
    warnings: table.warnings,
  };
}

/** Each row of that table is a name and, under INFO, its value. */
function baseInInfo(
  { file, content }: FolderFile,
  encoding?: string,
): Pick<Summary, "baseMva" | "baseMvaPlace"> | undefined {
  const text = content.length === 0 ? "" : decodeText(content, { file, encoding });
  if (!INFO_HEADER.test(text)) return undefined;
  const { rows } = readTable(text, { required: ["INFO"], others: "keep" }, { file });
  const row = rows.find((each) => nameKey(each.optionalText(0) ?? "") === "basemva");
  return row && { baseMva: row.number("INFO"), baseMvaPlace: row.place("INFO") };
}

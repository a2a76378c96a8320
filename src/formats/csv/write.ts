import type { Network } from "../../network/network.js";
import { type WrittenTable, numberText, oneLine, tablesOf } from "../matpower/from-network.js";
import { nameCell } from "./names.js";
import { FOLDER_VERSION } from "./summary.js";

/** The text of each file of a network's folder, by its name. */
export function formatCsvFolder(network: Network): Record<string, string> {
  const summary = [FOLDER_VERSION, nameCell(oneLine(network.name)), network.baseMva];
  const [column, rules] = network.powerFlowRules === "psse" ? [",POWER_FLOW_RULES", ",psse"] : ["", ""];
  return {
    "case.csv": `VERSION,NAME,BASE_MVA${column}\n${summary.join(",")}${rules}\n`,
    ...Object.fromEntries(tablesOf(network).map((table) => [`${table.name}.csv`, tableText(table)])),
  };
}

function tableText({ columns, rows, names, annotations = [] }: WrittenTable): string {
  const header = [...columns, ...annotations.map(({ column }) => column), ...(names ? ["NAME"] : [])];
  const body = rows.map((row, k) => [
    ...row.map(numberText),
    ...annotations.map(({ values }) => (Number.isNaN(values[k]) ? "" : numberText(values[k]))),
    ...(names ? [nameCell(names[k])] : []),
  ]);
  return [header, ...body].map((cells) => `${cells.join(",")}\n`).join("");
}

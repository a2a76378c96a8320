import type { Network } from "../../network/network.js";
import { fileStem } from "../text/file-name.js";
import { annotationField } from "./annotations.js";
import { type WrittenTable, numberText, oneLine, tablesOf } from "./from-network.js";

export interface CaseText {
  /** The path that the text is for. MATLAB wants the function named as its file. */
  readonly file?: string;
  /** Lines for the comment at the top. */
  readonly comments?: readonly string[];
  /** Further fields that hold one number, such as the objective `f`. */
  readonly scalars?: Readonly<Record<string, number>>;
  readonly tables?: readonly WrittenTable[];
}

/** A MATPOWER case of version 2, with every number in full. */
export function formatMatpower(network: Network, options: CaseText = {}): string {
  const { file, comments = [], scalars = {}, tables = tablesOf(network) } = options;
  const identifier = (file === undefined ? network.name : fileStem(file))
    .replace(/\W/g, "_")
    .replace(/^(?![a-z])/i, "case_")
    .slice(0, 63);
  const head = [
    `function mpc = ${identifier}`,
    ...["Written by gridcone.", ...comments, ...network.warnings].map((line) => `% ${oneLine(line)}`),
    "",
    "mpc.version = '2';",
    ...(network.name === identifier ? [] : [`mpc.name = ${quoted(oneLine(network.name))};`]),
    ...(network.powerFlowRules === "psse" ? ["mpc.power_flow_rules = 'psse';"] : []),
    ...Object.entries({ baseMVA: network.baseMva, ...scalars }).map(
      ([name, value]) => `mpc.${name} = ${numberText(value)};`,
    ),
  ];
  const labels = tables.flatMap(({ name, names }) =>
    names ? [block(`${name}_name`, "{}", names.map(quoted))] : [],
  );
  const vectors = tables.flatMap(({ name, annotations = [] }) =>
    annotations.map(({ column, values }) =>
      block(annotationField(name, column), "[]", values.map(numberText)),
    ),
  );
  return `${[head.join("\n"), ...tables.map(tableText), ...labels, ...vectors].join("\n\n")}\n`;
}

function quoted(text: string): string {
  return `'${text.replaceAll("'", "''")}'`;
}

function block(field: string, [open, close]: string, rows: readonly string[]): string {
  return `mpc.${field} = ${open}\n${rows.map((row) => `\t${row};\n`).join("")}${close};`;
}

function tableText({ name, columns, rows }: WrittenTable): string {
  return `%\t${columns.join("\t")}\n${block(
    name,
    "[]",
    rows.map((row) => row.map(numberText).join("\t")),
  )}`;
}

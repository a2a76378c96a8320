import { refuseForeign } from "./foreign.js";
import { fileExtension, withoutGzip } from "./text/file-name.js";

export type FileFormat = "matpower" | "psse" | "json" | "pop" | "table";

const BY_EXTENSION: ReadonlyMap<string, FileFormat> = new Map([
  ["m", "matpower"],
  ["raw", "psse"],
  ["json", "json"],
  ["pop", "pop"],
  ["csv", "table"],
  ["tsv", "table"],
]);

const RAW_HEADER = /^\s*(?:@!|[01][ \t,]+\d[\d.]*[\s,/])/;
const POP_VARIABLES = /^[ \t]*variables?[ \t:]/im;
const POP_OBJECTIVE = /^[ \t]*(?:min|max)(?:imi[sz]e)?\b/im;
const CASE_STATEMENT = /^[ \t]*function[ \t][^=\n]*=|(?:^|;)[ \t]*(?:\w+\.)?(?:bus|baseMVA)[ \t]*=/im;

/**
 * The format of decoded text. JSON is told by its brace, any other by the file's extension, or else by the text.
 * A well-known format that is not read is refused by its name.
 */
export function detectFormat(text: string, file?: string): FileFormat {
  const named = BY_EXTENSION.get(fileExtension(withoutGzip(file ?? "")));
  // The title lines of a table may say anything.
  if (named !== "table") refuseForeign(text, file);
  if (/^\s*\{/.test(text)) return "json";
  if (named) return named;
  if (RAW_HEADER.test(text)) return "psse";
  if (POP_VARIABLES.test(text) && POP_OBJECTIVE.test(text)) return "pop";
  return CASE_STATEMENT.test(text) ? "matpower" : "table";
}

import { didYouMean, quote } from "../../core/wording.js";
import type { JsonDocument } from "../text/json.js";

export const JSON_VERSION = 1;
const FORMATS = { network: "gridcone-network", market: "gridcone-market" } as const;

export type JsonKind = keyof typeof FORMATS;

/** Which of our own JSON formats a document says that it is. */
export function jsonKind(document: JsonDocument): JsonKind | undefined {
  return (["network", "market"] as const).find((kind) => document.at(["format"]) === FORMATS[kind]);
}

/** The fields of a document besides its format, version and schema, once those are checked. */
export function openEnvelope(document: JsonDocument, kind: JsonKind): Record<string, unknown> {
  const format = document.at(["format"]);
  if (format !== FORMATS[kind]) {
    const found =
      typeof format === "string"
        ? `, not ${quote(format)}${jsonKind(document) ? "" : didYouMean(format, [FORMATS[kind]])}`
        : "";
    throw document.error(["format"], `must be ${quote(FORMATS[kind])} in a ${kind} file${found}`);
  }
  const version = document.at(["version"]);
  if (version !== JSON_VERSION) {
    const isNewer = typeof version === "number" && version > JSON_VERSION;
    throw document.error(
      ["version"],
      isNewer ? `${version} needs a newer release of gridcone` : `must be the number ${JSON_VERSION}`,
    );
  }
  const entries = Object.entries(document.value as object);
  return Object.fromEntries(entries.filter(([key]) => !["format", "version", "$schema"].includes(key)));
}

/** A whole document, with each bus, branch or unit on a line of its own. JSON writes ±Infinity as `null`. */
export function formatEnvelope(kind: JsonKind, body: object): string {
  return formatDocument({ format: FORMATS[kind], version: JSON_VERSION, ...body });
}

/** JSON with each entry of a list on a line of its own. */
export function formatDocument(document: object): string {
  return `${layOut(document, "")}\n`;
}

function layOut(value: unknown, indent: string): string {
  const inner = `${indent}  `;
  const lines = (entries: readonly string[]): string => `\n${inner}${entries.join(`,\n${inner}`)}\n${indent}`;
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  if (Array.isArray(value)) {
    const isShort = value.length === 0 || typeof value[0] === "number";
    return isShort ? JSON.stringify(value) : `[${lines(value.map((entry) => JSON.stringify(entry)))}]`;
  }
  const given = Object.entries(value).filter(([, entry]) => entry !== undefined);
  return `{${lines(given.map(([key, entry]) => `${JSON.stringify(key)}: ${layOut(entry, inner)}`))}}`;
}

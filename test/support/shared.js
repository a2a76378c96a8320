import { existsSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { parse } from "csv-parse/sync";

const project = fileURLToPath(new URL("../..", import.meta.url));
const beside = resolve(project, "../shared");
/** Holds `data/`, the public cases, whose licences keep them out of the project. */
const root = resolve(
  process.env.GRIDCONE_SHARED ?? (existsSync(resolve(beside, "data")) ? beside : resolve(project, "shared")),
);

export function sharedPath(...parts) {
  return resolve(root, ...parts);
}

/** Whether these folders of `data/` are at hand. Tests that need them skip otherwise. */
export function hasData(...folders) {
  return folders.every((folder) => existsSync(sharedPath("data", folder)));
}

/** Whether there are also the cases that `npm run data` cannot fetch. */
export const hasShared = hasData("pglib-opf", "pglib-uc", "matpower", "psse", "rts-gmlc", "polynomial");

export function examplePath(...parts) {
  return resolve(project, "test/examples", ...parts);
}

function expectedText(name) {
  return readFileSync(resolve(project, "test/expected", name), "utf8");
}

/** The rows of a reference table, as text by column name. */
export function expectedRows(name) {
  return parse(expectedText(name), { columns: true });
}

export function expectedJson(name) {
  return JSON.parse(expectedText(name));
}

import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

/** A file of this copy of gridcone, by its path from the package's root. This module and its bundle lie equally deep. */
export function installedFile(path: string): string {
  return fileURLToPath(new URL(`../../${path}`, import.meta.url));
}

export function version(): string {
  return (JSON.parse(readFileSync(installedFile("package.json"), "utf8")) as { version: string }).version;
}

import { existsSync } from "node:fs";
import { installedFile } from "../../files/installation.js";
import { printWarnings } from "../terminal/output.js";

const BUNDLED = /^(?:\.[\\/])?cases[\\/]([\w-]+\.\w+)$/;

/** The examples name `cases/…`. So that they work from an installed copy, a missing one is looked for there. */
export function orBundled(path: string): string {
  const name = BUNDLED.exec(path)?.[1];
  if (name === undefined || existsSync(path)) return path;
  const bundled = installedFile(`cases/${name}`);
  if (!existsSync(bundled)) return path;
  printWarnings([`there is no ${path} here, so the bundled case of that name is read`]);
  return bundled;
}

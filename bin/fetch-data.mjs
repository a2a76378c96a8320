// Lays out the PGLib cases that the reference tests and benchmarks read. A case that is there already is kept.
import { existsSync, mkdirSync, renameSync, rmSync } from "node:fs";
import { dirname } from "node:path";
import { DownloadError, fetchCase } from "../dist/files/fetch-case.js";
import { InputError } from "../dist/index.js";
import { expectedRows, sharedPath } from "../test/support/shared.js";

const HARD_CASES = [
  "179_goc__api",
  "240_pserc__sad",
  "588_sdet__sad",
  "793_goc__api",
  "1803_snem__api",
  "2742_goc__api",
];

const filesByFolder = {
  "pglib-opf": expectedRows("pglib-opf.csv").map(({ file }) => file),
  "pglib-opf-hard": HARD_CASES.map((name) => `pglib_opf_case${name}.m`),
  "pglib-uc": expectedRows("pglib-uc.csv").map(({ file }) => file),
};

/** The tests take a folder that exists to be whole, so a new one is filled under another name. */
async function layFolder(folder, files) {
  const whole = sharedPath("data", folder);
  const filling = existsSync(whole) ? whole : `${whole}.partial`;
  const cache = sharedPath("data/.downloads");
  const credits = new Set();
  for (const file of files) {
    const target = `${filling}/${file}`;
    if (existsSync(target)) continue;
    const { path, credit } = await fetchCase(file, { baseUrl: process.env.GRIDCONE_BASE_URL, cache });
    mkdirSync(dirname(target), { recursive: true });
    renameSync(path, target);
    credits.add(credit);
  }
  if (filling !== whole) renameSync(filling, whole);
  rmSync(cache, { recursive: true, force: true });
  console.log([`${whole}: ${files.length} cases`, ...credits].join("\n  "));
}

try {
  for (const [folder, files] of Object.entries(filesByFolder)) await layFolder(folder, files);
} catch (error) {
  if (!(error instanceof DownloadError || error instanceof InputError)) throw error;
  console.error(`error: ${error.message}`);
  process.exitCode = 1;
}

// `npm run bench` runs every benchmark; `npm run bench -- soc ac` runs those named.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { cpus } from "node:os";
import { hasData, sharedPath } from "../support/shared.js";

const hasCases = hasData("pglib-opf", "pglib-uc");
const here = new URL(".", import.meta.url);
const known = readdirSync(here)
  .filter((file) => /^export async function run\(/m.test(readFileSync(new URL(file, here), "utf8")))
  .map((file) => file.replace(/\.js$/, ""));
const wanted = process.argv.length > 2 ? process.argv.slice(2) : known;
const unknown = wanted.find((name) => !known.includes(name));

if (unknown !== undefined || !hasCases) {
  console.error(
    hasCases
      ? `No benchmark "${unknown}". There are: ${known.join(", ")}.`
      : "The benchmarks need the public cases: run npm run data (see test/expected/README.md).",
  );
  process.exit(2);
}
console.log(`${cpus()[0].model}, ${cpus().length} cores, Node ${process.versions.node}`);
for (const name of wanted) {
  console.log(`\n## ${name}`);
  try {
    await (await import(`./${name}.js`)).run();
  } catch (error) {
    const lacksCase = error.file?.startsWith(sharedPath("data")) && !existsSync(error.file);
    if (!lacksCase) throw error;
    console.log(`Skipped from here: ${error.file} is absent (see test/expected/README.md).`);
  }
}

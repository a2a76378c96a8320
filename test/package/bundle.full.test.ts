import { cpSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { root, scratchFolder, start } from "../support/cli.js";

/** A copy of the command line that has never run. */
function freshCopy() {
  const folder = scratchFolder();
  for (const file of ["package.json", "bin/package.json", "bin/gridcone.js", "dist/bundle/cli.cjs"])
    cpSync(join(root, file), join(folder, file));
  symlinkSync(join(root, "node_modules"), join(folder, "node_modules"), "junction");
  const opf = () => start(process.execPath, [join(folder, "bin/gridcone.js"), "opf", "cases/mesh5.m"]).ended;
  return { opf, cli: join(folder, "dist/bundle/cli.cjs"), cache: join(folder, "dist/bundle/cache") };
}

it("keeps its bytecode, and replaces what is cut short or of another build", async () => {
  const { opf, cli, cache } = freshCopy();
  const { stdout } = await opf();
  const file = join(cache, readdirSync(cache)[0]);
  const written = statSync(file).ino;
  expect([(await opf()).stdout, statSync(file).ino]).toEqual([stdout, written]);

  writeFileSync(file, readFileSync(file).subarray(0, 1000));
  expect((await opf()).stdout).toBe(stdout);
  expect(statSync(file).size).toBeGreaterThan(1000);

  // Of the same length, so that V8 alone would take the old bytecode for it.
  const rebuilt = readFileSync(cli, "utf8").replaceAll("MWh", "kWh").replace(/\w\n$/, "_\n");
  writeFileSync(cli, rebuilt);
  expect((await opf()).stdout).toBe(stdout.replaceAll("MWh", "kWh"));
});

it("runs where its bytecode cannot be written", async () => {
  const { opf, cache } = freshCopy();
  writeFileSync(cache, "in the way");
  expect(await opf()).toMatchObject({ code: 0, stderr: "" });
});

#!/usr/bin/env node
// Runs the bundled command line. Compiling it would take a third of a small solve, so the bytecode of each command's
// first successful run is kept beside the bundle, where that can be written.
const { mkdirSync, readFileSync, renameSync, writeFileSync } = require("node:fs");
const { createRequire } = require("node:module");
const { join } = require("node:path");
const { Script } = require("node:vm");

const folder = join(__dirname, "../dist/bundle");
const filename = join(folder, "cli.cjs");
const source = readFileSync(filename, "utf8");
const [command = "", ...args] = process.argv.slice(2);

/** V8 refuses the bytecode of another V8, but tells one source from another by its length alone. */
function cachePath() {
  const buildHash = source.slice(source.lastIndexOf(" ") + 1).trim();
  return join(folder, "cache", [command, buildHash, process.version, process.arch].join("-"));
}

function readCache() {
  try {
    return readFileSync(cachePath());
  } catch {
    return undefined;
  }
}

function writeCache(script) {
  const partial = `${cachePath()}.${process.pid}`;
  try {
    mkdirSync(join(folder, "cache"), { recursive: true });
    writeFileSync(partial, script.createCachedData(), { flush: true });
    renameSync(partial, cachePath());
  } catch {
    // A read-only installation only starts more slowly.
  }
}

const isCached = /^[a-z]+$/.test(command) && !args.includes("--help") && !args.includes("-h");
const cachedData = isCached ? readCache() : undefined;
const script = new Script(source, { filename, cachedData });
const cli = {};
script.runInThisContext()(cli, createRequire(filename), filename, folder);
cli.main().then(() => {
  const isMissing = cachedData === undefined || script.cachedDataRejected;
  if (isCached && isMissing && process.exitCode === 0) writeCache(script);
});

// Brings a checkout up to date: dependencies, the WebAssembly kernels, the report's script, dist/, then its bundle.
const { spawnSync } = require("node:child_process");
const { existsSync, mkdirSync, readdirSync, statSync, writeFileSync } = require("node:fs");
const { join } = require("node:path");

const kernelSources = "src/linalg/assembly";
const kernelModule = "src/linalg/generated/kernel-bytes.ts";

function succeeds(command, args, options = {}) {
  // Standard output stays clean for the command that follows the build.
  return spawnSync(command, args, { stdio: ["ignore", 2, 2], ...options }).status === 0;
}

/** npm's cache comes first. The second try is for a cache older than the lock file, or a dropped connection. */
function install() {
  const command = "npm ci --include=dev --ignore-scripts --no-audit --no-fund";
  return ["offline", "online"].some((source) =>
    succeeds(`${command} --prefer-${source}`, [], { shell: true }),
  );
}

function isStale(product, sources) {
  if (!existsSync(product)) return true;
  const built = statSync(product).mtimeMs;
  return sources.some((source) => statSync(source).mtimeMs > built);
}

/** The binary is embedded in a module, so that it loads alike in Node, bundlers and browsers. */
async function buildKernels() {
  const asc = await import("assemblyscript/asc");
  const flags =
    "-O3 --enable simd --runtime stub --noAssert --importMemory --use abort= --disableWarning 112 -o kernels.wasm";
  let binary;
  const { error } = await asc.main([`${kernelSources}/index.ts`, ...flags.split(" ")], {
    stderr: process.stderr,
    writeFile: (_name, contents) => void (binary = contents),
  });
  if (error) process.exit(1);
  mkdirSync("src/linalg/generated", { recursive: true });
  writeFileSync(
    kernelModule,
    `export const kernelBase64: string = "${Buffer.from(binary).toString("base64")}";\n`,
  );
}

async function main() {
  process.chdir(join(__dirname, ".."));
  if (!existsSync("node_modules/typescript") && !install()) process.exit(1);
  const kernelFiles = readdirSync(kernelSources).map((file) => `${kernelSources}/${file}`);
  if (isStale(kernelModule, kernelFiles)) await buildKernels();
  await (await import("./page-assets.mjs")).buildPageAssets();
  // The compiler writes its output in spite of a type error, so that can be run as well.
  if (!succeeds(process.execPath, ["node_modules/typescript/bin/tsc"])) process.exitCode = 1;
  if (isStale("dist/bundle/cli.cjs", ["dist/.tsbuildinfo", "bin/bundle.mjs", "package-lock.json"]))
    await (await import("./bundle.mjs")).bundle();
}

main();

// Bundles the compiler's output in dist/ into dist/bundle/, which is all of the code that the package ships.
import { createHash } from "node:crypto";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, isAbsolute, relative, resolve } from "node:path";
import { build } from "rolldown";
import { dts } from "rolldown-plugin-dts";

const FOLDER = "dist/bundle";
/** The packages that every command loads. Within the bundle they share its bytecode cache. */
const INLINED = ["commander", "csv-parse"];

const isPackage = (id) => !id.startsWith(".") && !isAbsolute(id) && !id.startsWith("\0");

/** `#csv-parse` is the name that package.json gives to the build of csv-parse for each platform. */
const isInlined = (id) => INLINED.includes(id.replace("#", ""));

/** A module that a thread starts from, named as `new URL("./task.js", import.meta.url)`, becomes a file of its own. */
function threadEntries(onEntry = () => undefined) {
  const pattern = /new URL\("(\.[^"]*)\.js", import\.meta\.url\)/g;
  return {
    name: "thread-entries",
    transform: {
      filter: { code: "import.meta.url" },
      handler: (code, importer) =>
        code.replace(pattern, (_, stem) => {
          const path = resolve(dirname(importer), stem);
          const name = relative("dist", path).replaceAll(/[\\/]/g, "-");
          onEntry(name, `${path}.js`);
          return `new URL("./${name}.js", import.meta.url)`;
        }),
    },
  };
}

/** Left external, every package would be required at the top of the file, whether the command needs it or not. */
function lazyPackages() {
  const prefix = "\0lazy:";
  const unused = `${prefix}.cjs`;
  return {
    name: "lazy-packages",
    resolveId(id, importer) {
      // Commander needs it only to run subcommands as other programs, and it would load all of Node's streams.
      if (id === "node:child_process" && importer?.includes("commander")) return { id: unused };
      if (importer?.startsWith(prefix)) return { id, external: true };
      return importer && isPackage(id) && !isInlined(id) ? `${prefix}${id}.cjs` : null;
    },
    load: {
      filter: { id: /^\0lazy:/ },
      handler(id) {
        const name = id.slice(prefix.length, -".cjs".length);
        return `module.exports = ${id === unused ? "{}" : `require(${JSON.stringify(name)})`};`;
      },
    },
  };
}

/** As ES modules, split where the source loads lazily. The threads of the command line run these, too. */
function bundleLibrary(threadModules) {
  return build({
    input: { index: "./dist/index.js", node: "./dist/node.js", ...threadModules },
    external: isPackage,
    preserveEntrySignatures: "allow-extension",
    checks: { bundlerTimings: false },
    plugins: [threadEntries()],
    output: { dir: FOLDER, comments: { jsdoc: false } },
  });
}

function bundleTypes() {
  return build({
    input: { index: "./dist/index.d.ts", node: "./dist/node.d.ts" },
    external: isPackage,
    checks: { bundlerTimings: false },
    plugins: [dts({ dtsInput: true, tsconfig: false })],
    output: { dir: FOLDER },
  });
}

/** As one function expression, followed by its hash: the form that bin/gridcone.js runs. */
async function bundleCommandLine(onThreadEntry) {
  const { output } = await build({
    input: "./dist/cli/main.js",
    platform: "node",
    plugins: [lazyPackages(), threadEntries(onThreadEntry)],
    checks: { bundlerTimings: false },
    write: false,
    output: { format: "cjs", codeSplitting: false, strict: true, comments: { jsdoc: false } },
  });
  const licences = INLINED.map(
    (name) => `/* Holds ${name}:\n\n${readFileSync(`node_modules/${name}/LICENSE`, "utf8")}*/\n`,
  );
  const code = `${licences.join("")}(function (exports, require, __filename, __dirname) {\n${output[0].code}\n})`;
  return `${code}\n// ${createHash("sha256").update(code).digest("hex").slice(0, 16)}\n`;
}

export async function bundle() {
  const threadModules = {};
  const commandLine = await bundleCommandLine((name, path) => (threadModules[name] = path));
  rmSync(FOLDER, { recursive: true, force: true });
  await bundleLibrary(threadModules);
  await bundleTypes();
  writeFileSync(`${FOLDER}/cli.cjs`, commandLine);
}

import { builtinModules } from "node:module";
import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import tseslint from "typescript-eslint";

/** The folders of src/, top row first. A folder imports only from rows below its own. */
const layers = [
  ["cli"],
  ["batch", "report"],
  ["files"],
  ["formats", "compare"],
  ["market"],
  ["opf"],
  ["verifier"],
  ["network", "polynomial"],
  ["solver"],
  ["linalg"],
  ["core"],
];
/** The same within src/market/, below its entry points. */
const marketLayers = [
  ["results"],
  ["explanation", "settlement"],
  ["pricing"],
  ["commitment"],
  ["formulation", "input"],
  ["requirements", "resources"],
  ["verify"],
  ["model"],
];
/** And within src/cli/, below main.ts. */
const cliLayers = [["batch"], ["commands"], ["frame"], ["options"], ["terminal"]];
const mayUseNode = ["cli", "batch", "files"];

const nodeModules = {
  regex: `^(node:.*|${builtinModules.join("|")})$`,
  message: "The main entry also runs in a browser: Node's modules belong to cli/, batch/ and files/.",
};

const sharedWithChecker = {
  // The check of the flows after outages is shared with opf, and is a checker itself.
  regex: "^\\.\\./(?!\\.\\./network/dc/check)",
  allowTypeImports: true,
  message: "The checker has its own arithmetic: a fault in a shared function would confirm itself.",
};

const sharedWithVerifier = {
  regex: "^\\.\\./(?!core/|network/network\\.js)",
  message: "The verifier starts from the case alone, and shares no code with what it checks.",
};

/** The pattern of imports from a folder's own row and those above it, or from the given files beside them. */
function upward(rows, row, folder, files) {
  const forbidden = rows
    .slice(0, row + 1)
    .flat()
    .filter((other) => other !== folder);
  const targets = [...forbidden.map((name) => `${name}/`), ...files.map((name) => `${name}\\.js`)];
  return {
    regex: `^(\\.\\./)+(${targets.join("|")})`,
    message: `${folder}/ imports only from the layers below it.`,
  };
}

function patternsOf(folder) {
  const row = layers.findIndex((folders) => folders.includes(folder));
  return [
    upward(layers, row, folder, ["index", "node"]),
    ...(folder === "verifier" ? [sharedWithVerifier] : []),
    ...(mayUseNode.includes(folder) ? [] : [nodeModules]),
  ];
}

function layerRule(folder) {
  return importRule(folder, patternsOf(folder));
}

function marketLayerRule(folder, row) {
  const within = upward(marketLayers, row, folder, ["clear", "session", "sweep"]);
  return importRule(`market/${folder}`, [...patternsOf("market"), within]);
}

function cliLayerRule(folder, row) {
  const within = upward(cliLayers, row, folder, ["main", "command-list"]);
  return importRule(`cli/${folder}`, [...patternsOf("cli"), within]);
}

function importRule(folder, patterns) {
  // no-restricted-imports does not see import().
  const dynamic = patterns.map(({ regex, message }) => ({
    selector: `ImportExpression[source.value=/${regex.replaceAll("/", "\\x2F")}/]`,
    message,
  }));
  return {
    files: [`src/${folder}/**`],
    rules: {
      "no-restricted-imports": ["error", { patterns }],
      "no-restricted-syntax": ["error", ...dynamic],
    },
  };
}

export default defineConfig(
  { ignores: ["dist", "test/released/*/", "src/*/generated"] },
  js.configs.recommended,
  tseslint.configs.strict,
  { ignores: ["src/**"], languageOptions: { globals: globals.node } },
  {
    files: ["src/**"],
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  { files: ["bin/*.js"], rules: { "@typescript-eslint/no-require-imports": "off" } },
  { files: ["test/**"], rules: { "@typescript-eslint/no-non-null-assertion": "off" } },
  layers.flat().map(layerRule),
  cliLayers.map(([folder], row) => cliLayerRule(folder, row)),
  marketLayers.flatMap((folders, row) => folders.map((folder) => marketLayerRule(folder, row))),
  {
    files: ["src/market/verify/**"],
    rules: { "@typescript-eslint/no-restricted-imports": ["error", { patterns: [sharedWithChecker] }] },
  },
);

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
  ["network", "polynomial"],
  ["solver"],
  ["linalg"],
  ["core"],
];
const mayUseNode = ["cli", "batch", "files"];

const nodeModules = {
  regex: `^(node:.*|${builtinModules.join("|")})$`,
  message: "The main entry also runs in a browser: Node's modules belong to cli/, batch/ and files/.",
};

const sharedWithChecker = {
  regex: "^\\.\\./",
  allowTypeImports: true,
  message: "The checker has its own arithmetic: a fault in a shared function would confirm itself.",
};

function layerRule(folder, row) {
  const forbidden = layers
    .slice(0, row + 1)
    .flat()
    .filter((other) => other !== folder);
  const upward = {
    regex: `^(\\.\\./)+(${[...forbidden.map((name) => `${name}/`), "index\\.js", "node\\.js"].join("|")})`,
    message: `${folder}/ imports only from the layers below it.`,
  };
  const patterns = mayUseNode.includes(folder) ? [upward] : [upward, nodeModules];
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
  { ignores: ["dist", "test/released/*/", "src/linalg/generated"] },
  js.configs.recommended,
  tseslint.configs.strict,
  { ignores: ["src/**"], languageOptions: { globals: globals.node } },
  {
    files: ["src/**"],
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  { files: ["test/**"], rules: { "@typescript-eslint/no-non-null-assertion": "off" } },
  layers.flatMap((folders, row) => folders.map((folder) => layerRule(folder, row))),
  {
    files: ["src/market/check/**"],
    rules: { "@typescript-eslint/no-restricted-imports": ["error", { patterns: [sharedWithChecker] }] },
  },
);

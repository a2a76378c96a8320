import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { root, scratchFolder, start } from "../support/cli.js";

function pagesIn(folder: string) {
  return Object.fromEntries(
    readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), "utf8")]),
  );
}

it("has the API reference of today's types", async () => {
  const fresh = scratchFolder();
  const ended = await start(process.execPath, ["node_modules/typedoc/bin/typedoc", "--out", fresh]).ended;
  expect(ended.code, ended.stderr).toBe(0);
  expect(pagesIn(join(root, "docs/api")), "run npm run docs:api").toEqual(pagesIn(fresh));
});

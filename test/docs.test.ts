import {
  cpSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  existsSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, it } from "vitest";
import { commandList } from "../src/cli/command-list.js";
import { solvingFlags } from "../src/cli/options/flags.js";
import { executable, root, scratchFolder, start } from "./support/cli.js";

const pages = [
  "README.md",
  "cases/README.md",
  ...readdirSync(join(root, "docs")).map((name) => `docs/${name}`),
]
  .filter((page) => page.endsWith(".md") && existsSync(join(root, page)))
  .map((page) => ({ page, text: readFileSync(join(root, page), "utf8") }));

/** In order: each `js` block, and each line of an `sh` block that starts with `npx gridcone`. */
function examplesOf(text: string) {
  return [...text.matchAll(/^```(sh|js)\n(.*?)^```/gms)].flatMap(([, language, code]) => {
    if (language === "js") return [{ language, code }];
    const lines = code.replaceAll("\\\n", " ").split("\n");
    return lines.filter((line) => line.startsWith("npx gridcone")).map((line) => ({ language, code: line }));
  });
}

/** Like the project's root to an example, but what the example writes is thrown away. */
function standInRoot() {
  const folder = scratchFolder();
  cpSync(join(root, "cases"), join(folder, "cases"), { recursive: true });
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(root, join(folder, "node_modules/gridcone"), "junction");
  return folder;
}

describe("the examples", () => {
  it.each(pages.filter(({ text }) => examplesOf(text).length > 0))("of $page run", async ({ text }) => {
    const cwd = standInRoot();
    for (const { language, code } of examplesOf(text)) {
      if (language === "js") writeFileSync(join(cwd, "example.mjs"), code);
      const line = language === "js" ? "example.mjs" : code.replace("npx gridcone", `"${executable}"`);
      const ended = await start(`"${process.execPath}" ${line}`, [], { cwd, shell: true }).ended;
      expect(ended.code, `${code}\n${ended.stdout}${ended.stderr}`).toBe(0);
      const widest = Math.max(...ended.stdout.split("\n").map((line) => line.length));
      if (language === "sh" && !/--json|gridcone fetch/.test(code))
        expect(widest, code).toBeLessThanOrEqual(100);
    }
  });
});

describe("the manual", () => {
  it("links only to files that exist", () => {
    const links = pages.flatMap(({ page, text }) =>
      [...text.replace(/```.*?```|`[^`\n]*`/gs, "").matchAll(/\]\((?![a-z]+:|#)([^)#]+)/g)].map(
        ([, target]) => join(dirname(page), target),
      ),
    );
    expect(links.filter((link) => !existsSync(join(root, link)))).toEqual([]);
  });

  it("names every flag", async () => {
    const manual = pages.map(({ text }) => text).join("\n");
    const commands = await Promise.all(Object.values(commandList).map(({ load }) => load()));
    const flags = [...solvingFlags, ...commands.flatMap(({ command }) => command.flags)].map(
      ({ long }) => long!,
    );
    expect([...new Set(flags)].filter((flag) => !manual.includes(flag))).toEqual([]);
  });
});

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
import { anchorsOf, commandsOf, examplesOf, linksOf, shows } from "./support/markdown.js";

const pages = [
  "README.md",
  "CONTRIBUTING.md",
  "cases/README.md",
  "test/expected/README.md",
  "test/released/README.md",
  ...readdirSync(join(root, "docs")).map((name) => `docs/${name}`),
]
  .filter((page) => page.endsWith(".md"))
  .map((page) => ({ page, text: readFileSync(join(root, page), "utf8") }));

/** Like the project's root to an example, but what the example writes is thrown away. */
function standInRoot() {
  const folder = scratchFolder();
  cpSync(join(root, "cases"), join(folder, "cases"), { recursive: true });
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(root, join(folder, "node_modules/gridcone"), "junction");
  return folder;
}

describe("the examples", () => {
  it.each(pages.filter(({ text }) => examplesOf(text).length > 0))(
    "of $page run, and print what it shows",
    async ({ text }) => {
      const cwd = standInRoot();
      const run = async (line: string, code: string) => {
        const ended = await start(`"${process.execPath}" ${line}`, [], { cwd, shell: true }).ended;
        expect(ended.code, `${code}\n${ended.stdout}${ended.stderr}`).toBe(
          Number(/# exits with (\d)/.exec(code)?.[1] ?? 0),
        );
        return ended;
      };
      for (const { language, code, output } of examplesOf(text)) {
        let printed = "";
        if (language === "js") {
          writeFileSync(join(cwd, "example.mjs"), code);
          printed = (await run("example.mjs", code)).stdout;
        } else {
          for (const command of commandsOf(code)) {
            const line = command.replace("npx gridcone", `"${executable}"`).replace(/ +# .*/, "");
            const { stdout, stderr } = await run(line, command);
            const widest = Math.max(...stdout.split("\n").map((line) => line.length));
            if (!/--json|gridcone fetch/.test(command)) expect(widest, command).toBeLessThanOrEqual(100);
            printed += stderr + stdout;
          }
        }
        if (output !== undefined && !shows(output, printed)) expect(printed, code).toBe(output);
      }
    },
  );

  it("show the bundled files as they are", () => {
    const shown = pages.flatMap(({ text }) => [...text.matchAll(/^```csv (\S+)\n(.*?)^```/gms)]);
    expect(shown.length).toBeGreaterThan(0);
    for (const [, file, text] of shown) expect(text).toBe(readFileSync(join(root, file), "utf8"));
  });

  it.each([
    ["a 1\nb 2\n", true],
    ["a …\nb 2\n", true],
    ["…\nb 2\n", true],
    ["a 1\n…\nb 2\n…\n", true],
    ["a 1\nb 3\n", false],
    ["a 1\n", false],
    ["a …\n", false],
    ["a .\nb 2\n", false],
    ["…\n2\n", false],
  ])("may leave out only what they mark: %j", (output, holds) => {
    expect(shows(output, "a 1\nb 2\n")).toBe(holds);
  });
});

describe("the manual", () => {
  it("links only to files and headings that exist", () => {
    const broken = pages.flatMap(({ page, text }) =>
      linksOf(text)
        .filter((link) => {
          const [file, anchor] = link.split("#");
          const path = join(root, file ? join(dirname(page), file) : page);
          if (!existsSync(path)) return true;
          return anchor !== undefined && !anchorsOf(readFileSync(path, "utf8")).includes(anchor);
        })
        .map((link) => `${page}: ${link}`),
    );
    expect(broken).toEqual([]);
  });

  it("has every page in the README's table", () => {
    const listed = linksOf(pages[0].text.split("## Manual")[1]);
    expect(
      pages.map(({ page }) => page).filter((page) => page.startsWith("docs/") && !listed.includes(page)),
    ).toEqual([]);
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

import { copyFileSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, describe, expect, it, vi } from "vitest";
import { commandList } from "../../src/cli/command-list.js";
import { parseNumber } from "../../src/cli/options/flags.js";
import { interruptibly } from "../../src/cli/terminal/interrupt.js";
import { stderr } from "../../src/cli/terminal/output.js";
import { ProgressLine } from "../../src/cli/terminal/progress-line.js";
import { gridcone, root, scratchFolder, startGridcone } from "../support/cli.js";

const scarf = ["price", "cases/scarf.csv", "--demand"];

describe("the command line", () => {
  it.each(Object.keys(commandList))("gives %s a help of 100 columns with an example", async (name) => {
    const { code, stdout } = await gridcone(name, "--help");
    expect(code).toBe(0);
    expect(stdout).toMatch(new RegExp(`Examples?:\\n  gridcone ${name} `));
    expect(Math.max(...stdout.split("\n").map((line) => line.length))).toBeLessThanOrEqual(100);
  });

  it.each([
    [["prise"], /Did you mean price/],
    [[...scarf, "60", "--jsno"], /Did you mean --json/],
    [[...scarf, "60", "--rule", "convexhull"], /--rule: .*did you mean "convex-hull"/],
    [[...scarf, "60", "--time-limit", "1,5"], /--time-limit: "1,5" is not a number/],
    [[...scarf, "60", "--html", "--json"], /--html: needs a path/],
    [[...scarf, "60", "--out", "package.json"], /package.json: cannot write/],
    [[...scarf, "60", "--model", "dc"], /^error: --model: /],
    [["bound", "missing\x1b.m"], /missing\\u001b\.m/],
    [["batch", "info", "cases/mesh5.m", "--out", "x"], /batch runs price/],
  ])("refuses %j on one line", async (args, message) => {
    const { code, stdout, stderr } = await gridcone(...args);
    expect({ code, stdout, stderr }).toEqual({
      code: 2,
      stdout: "",
      stderr: expect.stringMatching(/^error: .*\n$/),
    });
    expect(stderr).toMatch(message);
  });

  it("adds the time to read to the result, and keeps standard error clean", async () => {
    const { code, stderr, json } = await gridcone(...scarf, "66", "--json");
    const { read, build, solve, total } = json().seconds;
    expect([code, stderr, read > 0]).toEqual([0, "", true]);
    expect(read + build + solve).toBeCloseTo(total, 9);
  });

  it("exits 1 without an answer, and writes a report that says why but no tables", async () => {
    const folder = scratchFolder();
    const { code, json } = await gridcone(
      ...scarf,
      "160",
      "--json",
      "--out",
      join(folder, "out"),
      "--html",
      join(folder, "r.html"),
    );
    expect([code, json().status, readdirSync(folder)]).toEqual([1, "infeasible", ["r.html"]]);
    expect(readFileSync(join(folder, "r.html"), "utf8")).toMatch(/<h1>Infeasible: .*10(\.0+)? MW/);
  });

  it("writes nothing if one output would replace the input", async () => {
    const folder = scratchFolder();
    const input = join(folder, "prices.csv");
    copyFileSync(join(root, "cases/scarf.csv"), input);
    expect((await gridcone("price", input, "--demand", "60", "--out", folder)).code).toBe(2);
    expect(readdirSync(folder)).toEqual(["prices.csv"]);
    expect(readFileSync(input)).toEqual(readFileSync(join(root, "cases/scarf.csv")));
  });

  it("still writes its files when the reader of its output has gone", async () => {
    const out = scratchFolder();
    const { child, ended } = startGridcone([...scarf, "66", "--out", out]);
    child.stdout!.destroy();
    expect(await ended).toMatchObject({ code: 0, stderr: "" });
    expect(existsSync(join(out, "prices.csv"))).toBe(true);
  });

  it("keeps a formula as text in every CSV file", async () => {
    const folder = scratchFolder();
    writeFileSync(join(folder, "offers.csv"), "name,max_mw,marginal_cost\n=1+1,10,3\n");
    await gridcone(
      "price",
      join(folder, "offers.csv"),
      "--demand",
      "5",
      "--rule",
      "all",
      "--out",
      join(folder, "out"),
    );
    const text = readdirSync(join(folder, "out"))
      .map((file) => readFileSync(join(folder, "out", file), "utf8"))
      .join("");
    expect(text).toContain("'=1+1");
    expect(text).not.toMatch(/(^|,)"?=/m);
  });
});

describe("number flags", () => {
  it.each(["", " ", "0x10", "Infinity", "1e999", "5 MW", "1_000"])("refuse %j", (text) => {
    expect(() => parseNumber(text, "--gap")).toThrow("is not a number");
  });
});

describe("a long run", () => {
  afterEach(() => void (vi.useRealTimers(), vi.restoreAllMocks(), vi.unstubAllEnvs()));

  it.each([true, false])("shows progress only after a second, and only on a terminal (%s)", (isTTY) => {
    vi.useFakeTimers();
    vi.stubEnv("TERM", "xterm");
    const written: string[] = [];
    const line = new ProgressLine({ isTTY, columns: 40, write: (text) => written.push(text) });
    line.update({ stage: "searching", cost: 1200, bound: -Infinity, gapPercent: 2.5 });
    vi.advanceTimersByTime(900);
    expect(written).toEqual([]);
    vi.advanceTimersByTime(100);
    line.close();
    expect(written).toEqual(isTTY ? ["\r\x1b[K1 s  searching, cost 1,200.00, gap 2.50", "\r\x1b[K"] : []);
  });

  it("takes Ctrl-C as an abort, also when npx passes it on a second time", async () => {
    vi.spyOn(stderr, "write").mockReturnValueOnce();
    const work = async (signal: AbortSignal) => {
      process.emit("SIGUSR2");
      process.emit("SIGUSR2");
      return signal.aborted;
    };
    expect(await interruptibly(work, ["SIGUSR2"])).toBe(true);
  });
});

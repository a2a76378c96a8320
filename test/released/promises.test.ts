import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { decode } from "../../src/batch/codec.js";
import { findFinished } from "../../src/batch/store.js";
import { commandList } from "../../src/cli/command-list.js";
import { solvingFlags } from "../../src/cli/options/flags.js";
import * as index from "../../src/index.js";
import * as node from "../../src/node.js";
import { gridconeInProcess } from "../support/in-process.js";
import { root, scratchFolder, startGridcone } from "../support/cli.js";

const release = join(root, "test/released/0.1.0");
const text = (...parts: string[]) => readFileSync(join(...parts), "utf8");
const { exports, commands, runs } = JSON.parse(text(release, "interface.json"));
const header = (csv: string) => csv.split("\n")[0].split(",");

/** Each field that has a value, as `units[].outputMw[]: number`. */
function fieldsOf(value: unknown, path = ""): string[] {
  if (value === null) return [`${path}:`];
  if (Array.isArray(value)) return [`${path}:`, ...value.flatMap((item) => fieldsOf(item, `${path}[]`))];
  if (typeof value !== "object") return [`${path}:`, `${path}: ${typeof value}`];
  return Object.entries(value).flatMap(([key, inner]) => fieldsOf(inner, `${path}.${key}`));
}

function lost<Item>(before: Item[], now: Item[]) {
  const kept = new Set(now);
  return [...new Set(before)].filter((item) => !kept.has(item));
}

describe("the files of 0.1.0", () => {
  const asRead = decode(text(release, "as-read.json"));

  it.each([
    ["network.json", node.readNetwork],
    ["network.m", node.readNetwork],
    ["tables", node.readNetwork],
    ["market.json", node.readMarket],
    ["auction.json", node.readMarket],
    ["crate.pop", node.readPolynomialProblem],
  ])("%s opens whole", async (file, read) => {
    const withoutWarnings = (key, value) => (key === "warnings" ? undefined : value);
    const plain = (value) => JSON.parse(JSON.stringify(value, withoutWarnings));
    expect(plain(await read(join(release, "inputs", file)))).toMatchObject(plain(asRead[file]));
  });

  it("a batch folder opens, and is brought up to date in place", async () => {
    const out = join(scratchFolder(), "batch");
    cpSync(join(release, "batch"), out, { recursive: true });
    const before = JSON.parse(text(out, "network.json"));
    const job = { name: "network", path: "inputs/network.json" };
    expect(await findFinished(out, job, before.job.fingerprint)).toEqual(before);

    const args = ["batch", "opf", job.path, "--model", "dc", "--tables", "--out", out, "--json"];
    const ended = await startGridcone(args, { cwd: release }).ended;
    // A later release may correct a result, so it keeps none of an earlier one.
    expect(ended.json().jobs).toMatchObject([{ job: "network", status: "optimal", kept: false }]);
    const now = JSON.parse(text(out, "network.json"));
    expect(now.cost).toBeCloseTo(before.cost, 3);
    expect(lost(fieldsOf(before), fieldsOf(now))).toEqual([]);
    expect(lost(header(text(release, "batch/summary.csv")), header(text(out, "summary.csv")))).toEqual([]);
  });
});

describe("the interface of 0.1.0", () => {
  it("keeps its exports", () => {
    expect(lost(exports.index, Object.keys(index))).toEqual([]);
    expect(lost(exports.node, Object.keys(node))).toEqual([]);
  });

  it.each(Object.keys(commands))("keeps the flags of %s", async (name) => {
    const { command } = await commandList[name].load();
    const flags = [...command.flags, ...("run" in command ? [] : solvingFlags)];
    for (const [long, takes] of Object.entries(commands[name])) {
      const flag = flags.find((each) => each.long === long);
      expect(flag?.required, long).toBe(takes !== "switch");
      if (Array.isArray(takes)) for (const choice of takes) flag!.parseArg!(choice, undefined);
    }
  });

  it.each(Object.keys(runs))("keeps the fields, tables and cost of %s", async (name) => {
    const { line, tables } = runs[name];
    const out = scratchFolder();
    const words = line.split(" ").map((word) => (word.startsWith("inputs/") ? join(release, word) : word));
    const args = [...words, "--json", ...(Object.keys(tables).length > 0 ? ["--out", out] : [])];
    const now = (await gridconeInProcess(...args)).json();
    const before = JSON.parse(text(release, "results", `${name}.json`));
    expect(now.status).toBe(before.status);
    expect(lost(fieldsOf(before), fieldsOf(now))).toEqual([]);
    for (const file of Object.keys(tables))
      expect(lost(header(tables[file]), header(text(out, file))), file).toEqual([]);
    for (const cost of ["totalCost", "cost", "upperBound"].filter((key) => before[key]))
      expect(now[cost] / before[cost]).toBeCloseTo(1, 5);
  });
});

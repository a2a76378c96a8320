import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it, onTestFinished, vi } from "vitest";
import { command } from "../../src/cli/commands/opf.js";
import { runSolving } from "../../src/cli/frame/solving.js";
import { stdout } from "../../src/cli/terminal/output.js";
import { gridcone, scratchFolder } from "../support/cli.js";
import { sampleRaw } from "../support/raw.js";

it("prints a status under --json when a solver throws", async () => {
  const write = vi.spyOn(stdout, "write").mockReturnValue();
  onTestFinished(() => write.mockRestore());
  const broken = { ...command, solve: () => Promise.reject(new RangeError("out of memory")) };
  const asked = { name: "opf", path: "cases/mesh5.m", flags: { json: true } };
  await expect(runSolving(broken, asked)).rejects.toThrow(RangeError);
  expect(JSON.parse(String(write.mock.calls[0][0]))).toMatchObject({
    status: "failed",
    message: expect.stringContaining("out of memory"),
  });
});

it("names the file whose network a solver refuses", async () => {
  const raw = join(scratchFolder(), "grid.raw");
  writeFileSync(raw, sampleRaw(33));
  const { code, stderr } = await gridcone("opf", raw);
  expect([code, stderr]).toEqual([2, expect.stringMatching(/^error: .*grid\.raw: generator .* has no cost/)]);
});

it("shows a long sweep from end to end in a few rows", async () => {
  const { stdout } = await gridcone("price", "cases/scarf.csv", "--demand", "1:64:1");
  const rows = stdout.split("Prices (10 of 64, evenly spaced)\n")[1].split("\n\n")[0].split("\n").slice(2);
  expect(rows.map((row) => parseInt(row))).toEqual([1, 8, 15, 22, 29, 36, 43, 50, 57, 64]);
  expect(stdout.split("\n").length).toBeLessThan(50);
});

it("charts the bounds of a comparison of methods", async () => {
  const page = join(scratchFolder(), "poly.html");
  const { methods } = (
    await gridcone("poly", "cases/crate.pop", "--method", "all", "--json", "--html", page)
  ).json();
  const [chart] = /<figure[^]*<\/figure>/.exec(readFileSync(page, "utf8"))!;
  const bounds = methods.filter(({ bound }) => bound !== null);
  expect(bounds.length).toBeGreaterThan(1);
  for (const { bound } of bounds) expect(chart).toContain(`${Number(bound.toPrecision(7))} in `);
});

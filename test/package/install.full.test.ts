import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import writeExcelFile from "write-excel-file/node";
import manifest from "../../package.json" with { type: "json" };
import { root, start } from "../support/cli.js";

const work = mkdtempSync(join(tmpdir(), "gridcone-package-"));
const source = join(work, "source");
// npm hands its settings to scripts, and these would point a nested npm back at this checkout.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^npm_(config_local_prefix|package_|lifecycle_)/.test(name),
  ),
);

/** npm does not resume a download that is cut off. That failure, and no other, gets two more tries. */
const DROPPED_CONNECTION = /^npm error code (ECONNRESET|ETIMEDOUT|EAI_AGAIN|E50[234])$/m;

async function run(cwd: string, command: string, ...args: string[]) {
  const attempt = () => start(command, args, { cwd, env }).ended;
  let ended = await attempt();
  for (let left = 2; left > 0 && ended.code !== 0 && DROPPED_CONNECTION.test(ended.stderr); left--) {
    ended = await attempt();
  }
  expect(ended.code, `${command} ${args.join(" ")}\n${ended.stdout}${ended.stderr}`).toBe(0);
  return ended;
}

/** A repository of the files as they are now, committed or not, with nothing built. */
beforeAll(async () => {
  const { stdout } = await run(root, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard");
  for (const file of stdout.split("\0")) {
    if (file !== "" && existsSync(join(root, file))) cpSync(join(root, file), join(source, file));
  }
  await run(source, "git", "init", "-q");
  await run(source, "git", "add", "-A");
  await run(
    source,
    "git",
    "-c",
    "user.name=test",
    "-c",
    "user.email=test@example.invalid",
    "commit",
    "-qm",
    "Source",
  );
});

afterAll(() => rmSync(work, { recursive: true, force: true }));

function blocksOf(page: string, language: string) {
  const blocks = readFileSync(join(root, page), "utf8").matchAll(/^```(\w+)\n(.*?)^```/gms);
  return [...blocks].filter(([, kind]) => kind === language).map(([, , code]) => code);
}

const origins = {
  async tarball() {
    await run(source, "npm", "pack", "--pack-destination", work);
    return join(work, `gridcone-${manifest.version}.tgz`);
  },
  git: async () => `git+${pathToFileURL(source)}`,
};

describe.each(["tarball", "git"] as const)("installed from %s", (origin) => {
  const project = join(work, origin);
  const npx = (...args: string[]) => run(project, "npx", "--no", "--", ...args);

  beforeAll(async () => {
    mkdirSync(project);
    writeFileSync(join(project, "package.json"), JSON.stringify({ private: true, type: "module" }));
    const tools = (["typescript", "@types/node"] as const).map(
      (name) => `${name}@${manifest.devDependencies[name]}`,
    );
    await run(
      project,
      "npm",
      "install",
      "--no-audit",
      "--no-fund",
      "--prefer-offline",
      await origins[origin](),
      ...tools,
    );
  }, 1_200_000);

  it("holds only what is needed", () => {
    const files = readdirSync(join(project, "node_modules/gridcone"), { recursive: true, encoding: "utf8" });
    expect(
      files.filter((file) => /^(src|test)|tsbuildinfo|\.map$|build\.js$|(?<!\.d)\.ts$/.test(file)),
    ).toEqual([]);
    expect(files.filter((file) => file.startsWith("dist/") && !file.startsWith("dist/bundle"))).toEqual([]);
    expect(files.filter((file) => file.includes("cache"))).toEqual([]);
    expect(existsSync(join(project, "node_modules/bullmq"))).toBe(false);
  });

  it("solves the bundled cases, with a report and as a batch", async () => {
    const priced = await npx(
      "gridcone",
      "price",
      "cases/scarf.csv",
      "--demand",
      "60",
      "--json",
      "--html",
      "report.html",
    );
    expect(priced.json().totalCost).toBeCloseTo(378, 6);
    expect(existsSync(join(project, "report.html"))).toBe(true);
    expect((await npx("gridcone", "batch", "opf", "cases/mesh5.m", "--out", "results")).stdout).toContain(
      "1 optimal",
    );
  });

  it("bounds a network on two threads, and verifies the certificate", async () => {
    const options = ["--target-gap", "0.5", "--threads", "2", "--certificate", "proof.json", "--json"];
    const { certified, lowerBound } = (await npx("gridcone", "bound", "cases/mesh5.m", ...options)).json();
    const verdict = (await npx("gridcone", "verify", "cases/mesh5.m", "proof.json", "--json")).json();
    expect([certified, verdict.valid]).toEqual([true, true]);
    expect(verdict.lowerBound / lowerBound).toBeCloseTo(1, 6);
  });

  it("prices a workbook", async () => {
    const rows = [
      ["name", "max_mw", "marginal_cost"],
      ["coal", 100, 25],
      ["gas", 100, 60],
    ];
    await writeExcelFile(rows).toFile(join(project, "offers.xlsx"));
    const priced = (await npx("gridcone", "price", "offers.xlsx", "--demand", "120", "--json")).json();
    expect([priced.totalCost, priced.prices[0].lmp]).toEqual([
      expect.closeTo(3700, 6),
      expect.closeTo(60, 6),
    ]);
  });

  it("runs the manual's CommonJS example", async () => {
    writeFileSync(join(project, "example.cjs"), blocksOf("docs/library.md", "cjs")[0]);
    expect(await run(project, process.execPath, "example.cjs")).toMatchObject({
      stdout: "optimal\n",
      stderr: "",
    });
  });

  it("passes the examples of the README and the library's page as strict TypeScript", async () => {
    const examples = ["README.md", "docs/library.md"].flatMap((page) => blocksOf(page, "js"));
    const commonJs = 'import { clearMarket } from "gridcone";\nexport = clearMarket;';
    const files = [...examples.map((code, k) => [`example-${k}.ts`, code]), ["required.cts", commonJs]];
    for (const [name, code] of files) writeFileSync(join(project, name), code);
    expect(examples.length).toBeGreaterThan(2);
    await npx(
      "tsc",
      ...files.map(([name]) => name),
      "--strict",
      "--noEmit",
      "--module",
      "nodenext",
      "--types",
      "node",
    );
  });

  it("says what to install for a queue", async () => {
    const args = [
      "--no",
      "--",
      "gridcone",
      "batch",
      "opf",
      "cases/mesh5.m",
      "--out",
      "queued",
      "--queue",
      "redis://queue.invalid",
    ];
    const { code, stderr } = await start("npx", args, { cwd: project, env }).ended;
    expect([code, stderr]).toEqual([2, expect.stringContaining("npm install bullmq ioredis")]);
  });

  it("serves a strict TypeScript program, and prints nothing of its own", async () => {
    cpSync(join(root, "test/package/consumer.ts"), join(project, "consumer.ts"));
    const strict = [
      "--strict",
      "--exactOptionalPropertyTypes",
      "--noUncheckedIndexedAccess",
      "--skipLibCheck",
      "false",
    ];
    await npx(
      "tsc",
      "consumer.ts",
      ...strict,
      "--module",
      "nodenext",
      "--target",
      "es2022",
      "--lib",
      "es2022",
      "--types",
      "node",
    );
    const ran = await run(project, process.execPath, "consumer.js");
    expect(ran.json()).toEqual({
      totalCost: expect.closeTo(378, 6),
      certified: true,
      periods: 24,
      refused: true,
      progressed: true,
    });
    expect(ran.stderr).toBe("");
  });
});

import { existsSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, vi } from "vitest";
import { gridcone, scratchFolder, startGridcone } from "../support/cli.js";
import { hasRedis, logged, patience, startRedis, startWorker } from "./redis.js";
import { readSummary, writeMarkets } from "./support.js";

describe.skipIf(!hasRedis)("a queued batch", () => {
  it("ends with every result exactly once when one of two workers is killed mid-job", async () => {
    const [{ url }, cwd] = [await startRedis(), scratchFolder()];
    writeFileSync(join(writeMarkets(cwd, 6), "bad.csv"), "");
    const args = [
      "batch",
      "price",
      "markets",
      "--demand",
      "10",
      "--out",
      "out",
      "--queue",
      url,
      "--tables",
      "--json",
    ];
    const [victim, survivor] = [startWorker(url), startWorker(url)];
    victim.child.stderr!.on(
      "data",
      () => victim.seen.stderr.includes("started") && victim.child.kill("SIGKILL"),
    );
    await vi.waitUntil(
      () => [victim, survivor].every(({ seen }) => seen.stderr.includes("waiting")),
      patience,
    );
    const batch = await startGridcone(args, { cwd }).ended;

    const names = ["m1", "m2", "m3", "m4", "m5", "m6"];
    expect(batch.code).toBe(1);
    expect(logged(victim.seen.stderr, "started")).toHaveLength(1);
    expect(logged(victim.seen.stderr, "finished")).toEqual([]);
    expect(logged(survivor.seen.stderr, "finished").sort()).toEqual(names);
    const out = join(cwd, "out");
    expect(readSummary(out).map((row) => [row.job, row.total_cost])).toEqual([
      ["bad", ""],
      ...names.map((name, k) => [name, String(10 * k + 15)]),
    ]);
    expect(readdirSync(out).filter((file) => /^m.*json$/.test(file))).toEqual(
      names.map((name) => `${name}.json`),
    );
    expect(existsSync(join(out, "m1/prices.csv"))).toBe(true);

    survivor.child.kill("SIGTERM");
    expect((await survivor.ended).code).toBe(0);
    const again = await startGridcone(args, { cwd }).ended;
    expect(again.json().jobs.filter(({ kept }) => kept)).toHaveLength(6);
  });

  it("collects what workers finished while it was down", async () => {
    const [{ url }, cwd] = [await startRedis(), scratchFolder()];
    const args = [
      "batch",
      "price",
      writeMarkets(cwd, 2),
      "--demand",
      "10",
      "--out",
      join(cwd, "out"),
      "--queue",
      url,
    ];
    const first = startGridcone(args);
    await vi.waitUntil(() => first.seen.stderr.includes("no worker serves"), patience);
    first.child.kill("SIGKILL");
    const worker = startWorker(url);
    await vi.waitUntil(() => logged(worker.seen.stderr, "finished").length === 2, patience);
    worker.child.kill("SIGINT");
    await worker.ended;
    expect((await gridcone(...args)).stdout).toContain("2 optimal");
  });

  it("still ends in order at Ctrl-C when Redis has gone", async () => {
    const [{ url, server }, cwd] = [await startRedis(), scratchFolder()];
    const batch = startGridcone([
      "batch",
      "price",
      writeMarkets(cwd, 1),
      "--demand",
      "10",
      "--out",
      join(cwd, "out"),
      "--queue",
      url,
    ]);
    await vi.waitUntil(() => batch.seen.stderr.includes("no worker serves"), patience);
    // On another database, so that it stays idle.
    const worker = startWorker(`${url}/1`);
    await vi.waitUntil(() => worker.seen.stderr.includes("waiting"), patience);
    server.kill("SIGKILL");
    await vi.waitUntil(() => batch.seen.stderr.includes("is lost"), patience);
    for (const { child } of [batch, worker]) child.kill("SIGINT");
    expect(await batch.ended).toMatchObject({ code: 1, stdout: expect.stringContaining("1 unfinished") });
    expect((await worker.ended).code).toBe(0);
  });

  it("says that a server refuses it, and keeps the password to itself", async () => {
    const url = (await startRedis()).url.replace("sesame", "barley");
    const { code, stderr } = await gridcone("worker", "--queue", url);
    expect([code, stderr]).toEqual([
      2,
      expect.stringMatching(/^error: --queue: cannot use Redis at 127.*WRONGPASS.*\n$/),
    ]);
    expect(stderr).not.toContain("barley");
  });
});

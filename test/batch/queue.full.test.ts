import { once } from "node:events";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, vi } from "vitest";
import { root, scratchFolder, startGridcone } from "../support/cli.js";
import { hasRedis, inspect, logged, patience, startRedis, startWorker } from "./redis.js";
import { readSummary, writeMarkets } from "./support.js";

async function queuedMarkets(count: number) {
  const [redis, folder] = [await startRedis(), scratchFolder()];
  const out = join(folder, "out");
  const args = [
    "batch",
    "price",
    writeMarkets(folder, count),
    "--demand",
    "10",
    "--out",
    out,
    "--queue",
    redis.url,
  ];
  const costs = Array.from({ length: count }, (_, k) => String(10 * k + 15));
  const expectAllResults = () => expect(readSummary(out).map((row) => row.total_cost)).toEqual(costs);
  return { ...redis, args, expectAllResults, seen: inspect(redis.url) };
}

describe.skipIf(!hasRedis)("a queued batch", () => {
  it("withdraws all eight jobs at SIGTERM", async () => {
    const { args, seen } = await queuedMarkets(8);
    const batch = startGridcone(args);
    await vi.waitUntil(async () => (await seen.jobs()) === 8, patience);
    batch.child.kill("SIGTERM");
    expect((await batch.ended).stdout).toContain("8 unfinished");
    expect(await seen.jobs()).toBe(0);
  });

  it("keeps the results that a second run of it has collected", async () => {
    const { url, args, seen, expectAllResults } = await queuedMarkets(4);
    const first = startGridcone(args);
    await vi.waitUntil(async () => (await seen.jobs()) === 4, patience);
    first.child.kill("SIGSTOP");
    const worker = startWorker(url);
    expect((await startGridcone(args).ended).code).toBe(0);
    first.child.kill("SIGCONT");
    expect((await first.ended).code).toBe(0);
    expectAllResults();
    expect(logged(worker.seen.stderr, "started")).toHaveLength(4);
  });

  it("sends again what a restarted Redis has forgotten", async () => {
    const { url, port, server, args, seen, expectAllResults } = await queuedMarkets(3);
    const batch = startGridcone(args);
    await vi.waitUntil(async () => (await seen.jobs()) === 3, patience);
    server.kill("SIGKILL");
    await once(server, "exit");
    await startRedis(port);
    startWorker(url);
    expect((await batch.ended).code).toBe(0);
    expectAllResults();
  });

  it("leaves under 100 kB in Redis after thirty jobs with tables", async () => {
    const [{ url }, cwd] = [await startRedis(), scratchFolder()];
    for (let k = 0; k < 30; k++) cpSync(join(root, "cases/mesh30.m"), join(cwd, `in/m${k}.m`));
    startWorker(url);
    const args = ["batch", "opf", "in", "--tables", "--out", "out", "--queue", url];
    expect((await startGridcone(args, { cwd }).ended).stdout).toContain("30 optimal");
    const bytes = await inspect(url).bytes();
    console.log(`${bytes} bytes are left`);
    expect(bytes).toBeLessThan(100_000);
  });

  it.each(["SIGKILL", "SIGSTOP"] as const)(
    "lets a busy worker end at SIGTERM after Redis got %s",
    async (signal) => {
      const { url, server, args } = await queuedMarkets(1);
      const worker = startWorker(url);
      worker.child.stderr!.on("data", (text) => text.includes("started") && server.kill(signal));
      startGridcone(args);
      await vi.waitUntil(() => worker.seen.stderr.includes("started"), patience);
      worker.child.kill("SIGTERM");
      await vi.waitUntil(() => worker.child.exitCode !== null, patience);
      expect(await worker.ended).toMatchObject({ code: 0, stderr: expect.stringContaining("finished m1") });
    },
  );
});

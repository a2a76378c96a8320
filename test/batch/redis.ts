import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { createServer, type AddressInfo } from "node:net";
import { Redis } from "ioredis";
import { onTestFinished, vi } from "vitest";
import { scratchFolder, start, startGridcone } from "../support/cli.js";

export const hasRedis = spawnSync("redis-server", ["--version"]).status === 0;
export const patience = { timeout: 60_000, interval: 10 };

async function freePort() {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), "close");
  return port;
}

/** A server of the test's own, on loopback. */
export async function startRedis(given?: number) {
  const port = given ?? (await freePort());
  const args = ["--bind", "127.0.0.1", "--port", String(port), "--save", "", "--requirepass", "sesame"];
  const { child, seen } = start("redis-server", args, { cwd: scratchFolder() });
  onTestFinished(() => void child.kill("SIGKILL"));
  await vi.waitUntil(() => seen.stdout.includes("Ready to accept"), patience);
  const url = `redis://:sesame@127.0.0.1:${port}`;
  return { url, port, server: child };
}

/** In an empty folder, from which the batch's relative paths lead nowhere. */
export function startWorker(url: string) {
  return startGridcone(["worker", "--queue", url, "--lease", "2"], { cwd: scratchFolder() });
}

export function logged(log: string, event: string) {
  return [...log.matchAll(new RegExp(`${event} (m\\d+)`, "g"))].map(([, job]) => job);
}

/** Looks into a server from outside. */
export function inspect(url: string) {
  const redis = new Redis(url).on("error", () => undefined);
  onTestFinished(() => redis.disconnect());
  return {
    jobs: async () => (await redis.keys("*:job-*")).length,
    async bytes() {
      const sizes = await Promise.all(
        (await redis.keys("*")).map((key) => redis.memory("USAGE", key, "SAMPLES", 0)),
      );
      return sizes.reduce((sum, size) => sum! + size!, 0)!;
    },
  };
}

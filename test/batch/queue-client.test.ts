import { once } from "node:events";
import { createServer, type AddressInfo } from "node:net";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { QueueClient } from "../../src/batch/queue-client.js";
import { serveQueue } from "../../src/batch/queue-worker.js";
import { openQueue, parseQueueUrl } from "../../src/batch/redis.js";
import { hasRedis, inspect, patience, startRedis } from "./redis.js";

const ids = (count: number) => Array.from({ length: count }, (_, k) => `job-${k}`);

async function openClient(url: string) {
  const client = await QueueClient.open({ url, name: "test" }, () => undefined);
  onTestFinished(() => client.close());
  return client;
}

function serve(url: string, handle: (task: string) => Promise<string>) {
  const stop = new AbortController();
  const ended = serveQueue(
    { url, name: "test" },
    { concurrency: 1, leaseSeconds: 30, handle, signal: stop.signal, onReady() {}, onError() {} },
  );
  onTestFinished(() => (stop.abort(), ended));
}

describe.skipIf(!hasRedis)("the queue's client", () => {
  it("withdraws all of its own waiting jobs, and no others", async () => {
    const { url } = await startRedis();
    const [client, other] = [await openClient(url), await openClient(url)];
    await other.submit("job-other", "other", "");
    for (const id of ids(8)) await client.submit(id, id, "");
    await client.close();
    expect(await inspect(url).jobs()).toBe(1);
  });

  it("finds its reply among those that nobody collects", async () => {
    const { url } = await startRedis();
    const killed = await openQueue({ url, name: "test" });
    onTestFinished(() => killed.close());
    for (const id of ids(5)) await killed.add(id, id, { jobId: id });
    serve(url, async (task) => `${task} done`);
    await vi.waitUntil(async () => (await killed.getCompletedCount()) === 5, patience);
    const { reply } = await (await openClient(url)).submit("job-0", "job-0", "job-0");
    expect(await reply).toBe("job-0 done");
  });

  it("leaves under 100 kB of thirty replies of 200 kB", async () => {
    const { url } = await startRedis();
    const client = await openClient(url);
    serve(url, async () => "x".repeat(200_000));
    await Promise.all(
      ids(30).map(async (id) => {
        expect(await (await client.submit(id, id, "")).reply).toHaveLength(200_000);
        await client.forget(id);
      }),
    );
    expect(await inspect(url).bytes()).toBeLessThan(100_000);
  });
});

it.each(["REDISS", "Rediss", " rediss"])("starts with TLS, not with the password, for %j", async (scheme) => {
  const server = createServer().listen(0, "127.0.0.1");
  onTestFinished(() => void server.close());
  await once(server, "listening");
  const url = parseQueueUrl(
    `${scheme}://:sesame@127.0.0.1:${(server.address() as AddressInfo).port}`,
    "--queue",
  );
  const refused = expect(openQueue({ url, name: "test" })).rejects.toThrow("cannot use Redis");
  const [socket] = await once(server, "connection");
  const [sent] = await once(socket, "data");
  socket.destroy();
  const TLS_HANDSHAKE = 22;
  expect([sent[0], sent.includes("sesame")]).toEqual([TLS_HANDSHAKE, false]);
  await refused;
});

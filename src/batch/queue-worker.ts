import { once } from "node:events";
import { CLOSE_MS, loadBull, openQueue, within, type QueuePlace } from "./redis.js";

/** A job that has outlived this many workers is more likely their killer than unlucky. */
const MOST_RETRIES = 3;

/** How long a worker that is ending tries to hand in its last replies, if its lease is no shorter. */
const DELIVERY_SECONDS = 10;

export interface Service {
  readonly concurrency: number;
  /** A job whose worker has been silent for this long goes to another. */
  readonly leaseSeconds: number;
  /** Must leave this thread free, or the lease runs out. */
  readonly handle: (task: string, label: string) => Promise<string>;
  readonly onReady: () => void;
  readonly onError: (error: Error) => void;
  /** After an abort the jobs in hand are finished, and no more are taken. */
  readonly signal: AbortSignal;
}

/** Takes jobs from the queue until the signal aborts. A connection to a server that is gone may outlive it. */
export async function serveQueue(place: QueuePlace, service: Service): Promise<void> {
  const { concurrency, leaseSeconds, handle, signal } = service;
  // A worker would try a wrong address for ever.
  await (await openQueue(place)).close();
  const { Worker } = await loadBull();
  const inHand = new Set<Promise<string>>();
  const worker = new Worker<string, string>(
    place.name,
    (job) => {
      const reply = handle(job.data, job.name);
      inHand.add(reply);
      return reply.finally(() => inHand.delete(reply));
    },
    {
      connection: { url: place.url },
      concurrency,
      lockDuration: Math.round(1000 * leaseSeconds),
      stalledInterval: Math.round(500 * leaseSeconds),
      maxStalledCount: MOST_RETRIES,
    },
  );
  worker.on("error", service.onError);
  service.onReady();
  if (!signal.aborted) await once(signal, "abort");
  const hasWork = inHand.size > 0;
  const closed = worker.close(!hasWork);
  while (inHand.size > 0) await Promise.allSettled(inHand);
  // Closing waits for ever on a server that is gone. A job whose reply is not delivered goes to another worker.
  const patience = hasWork ? 1000 * Math.min(leaseSeconds, DELIVERY_SECONDS) : CLOSE_MS;
  await within(patience, closed).catch(() => undefined);
}

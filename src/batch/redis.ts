import type * as Bull from "bullmq";
import { InputError } from "../core/input-error.js";

const CONNECT_MS = 10_000;
/** How long a server that may be gone can hold up the end. */
export const CLOSE_MS: number = 1500;

export interface QueuePlace {
  /** redis:// or rediss:// */
  readonly url: string;
  readonly name: string;
}

/**
 * Checks the address without repeating it, as it may hold a password. Returns it in its normal form, since the client
 * turns TLS on only for a text that starts with exactly `rediss://`.
 */
export function parseQueueUrl(text: string, field: string): string {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url && /^rediss?:$/.test(url.protocol) && url.hostname !== "" && /^\/?\d*$/.test(url.pathname))
    return url.href;
  throw new InputError("must be like redis://HOST:6379 or rediss://USER:PASSWORD@HOST:6380/0", { field });
}

/** Rejects if `work` has not settled in time. */
export function within<T>(milliseconds: number, work: Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new Error("no answer")), milliseconds);
    work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

export async function loadBull(): Promise<typeof Bull> {
  try {
    // BullMQ would miss it only when it connects.
    await import("ioredis");
    return await import("bullmq");
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code !== "ERR_MODULE_NOT_FOUND" && code !== "MODULE_NOT_FOUND") throw error;
    throw new InputError("needs two more packages: npm install bullmq ioredis", { field: "--queue" });
  }
}

/**
 * Opens the queue, or says why it cannot. A server that is not there at the start is most likely a wrong
 * address, so only a connection that once worked is tried again.
 */
export async function openQueue({ url, name }: QueuePlace): Promise<Bull.Queue<string, string>> {
  const { Queue } = await loadBull();
  let connected = false;
  const retryStrategy = (): number | null => (connected ? 1000 : null);
  const queue = new Queue<string, string>(name, {
    connection: { url, retryStrategy, maxRetriesPerRequest: null },
    // Nothing reads the events, and that of a finished job holds a copy of its whole reply.
    streams: { events: { maxLen: 0 } },
  });
  try {
    const ready = new Promise((resolve, reject) =>
      queue.on("error", reject).waitUntilReady().then(resolve, reject),
    );
    await within(CONNECT_MS, ready);
  } catch (error) {
    await queue.close().catch(() => undefined);
    const { message, code } = error as NodeJS.ErrnoException;
    throw new InputError(`cannot use Redis at ${new URL(url).host}: ${message || code}`, {
      field: "--queue",
    });
  }
  connected = true;
  return queue;
}

import { setTimeout as sleep } from "node:timers/promises";
import type { JobType, Queue } from "bullmq";
import { CLOSE_MS, openQueue, within, type QueuePlace } from "./redis.js";

const POLL_MS = 100;
/** How often to ask whether the jobs and any worker are still there. */
const ROLL_CALL_MS = 5000;
/** A reply that no batch collects is dropped after a week. */
const KEEP = { age: 7 * 86_400 };

/** The job is in the queue no more: Redis has restarted, or another run of the batch has collected or withdrawn it. */
export class LostJobError extends Error {
  constructor() {
    super("the queue lost this job");
  }
}

interface Waiter {
  readonly resolve: (reply: string) => void;
  readonly reject: (error: Error) => void;
}

/**
 * Hands tasks to workers elsewhere and collects their replies. It polls the list of ended jobs: unlike an
 * event, that cannot be missed while a connection is down or the batch is not running.
 */
export class QueueClient {
  private readonly waiters: Map<string, Waiter> = new Map();
  /** Also those that are still on their way to Redis. */
  private readonly submitted: Set<string> = new Set();
  private readonly closing: AbortController = new AbortController();
  private said: string | undefined;

  private constructor(
    private readonly queue: Queue<string, string>,
    private readonly notice: (text: string) => void,
  ) {
    queue.on("error", () => this.say("the connection to Redis is lost; trying again"));
    void this.poll();
  }

  static async open(place: QueuePlace, notice: (text: string) => void): Promise<QueueClient> {
    return new QueueClient(await openQueue(place), notice);
  }

  /** An id that is already in the queue, from a batch that was cut short, is taken up and not added twice. */
  async submit(id: string, label: string, task: string): Promise<{ reply: Promise<string> }> {
    const added = this.queue.add(label, task, { jobId: id, removeOnComplete: KEEP, removeOnFail: KEEP });
    this.submitted.add(id);
    await added;
    return { reply: new Promise((resolve, reject) => this.waiters.set(id, { resolve, reject })) };
  }

  /** Call once the reply is safely stored. */
  async forget(id: string): Promise<void> {
    await this.queue.remove(id);
    this.submitted.delete(id);
  }

  /** Withdraws the jobs that no worker has begun. The others end, and wait for the next run. */
  async close(): Promise<void> {
    this.closing.abort();
    const withdraw = async (): Promise<void> => {
      const own = (await this.allJobs(["wait"])).filter((id) => this.submitted.has(id));
      await Promise.all(own.map((id) => this.forget(id)));
    };
    await within(CLOSE_MS, withdraw()).catch(() => undefined);
    // Between two attempts to reconnect, this never settles.
    await within(CLOSE_MS, this.queue.disconnect()).catch(() => undefined);
  }

  /** Without a range, BullMQ lists only two jobs. */
  private allJobs(states: JobType[]): Promise<string[]> {
    return this.queue.getRanges(states, 0, -1);
  }

  private say(text: string | undefined): void {
    if (text !== undefined && text !== this.said && !this.closing.signal.aborted) this.notice(text);
    this.said = text;
  }

  private async poll(): Promise<void> {
    let rollCallAt = performance.now() + ROLL_CALL_MS;
    while (!this.closing.signal.aborted) {
      try {
        await sleep(POLL_MS);
        for (const id of await this.allJobs(["completed", "failed"])) await this.collect(id);
        if (performance.now() < rollCallAt) continue;
        rollCallAt = performance.now() + ROLL_CALL_MS;
        await this.rollCall();
      } catch (error) {
        this.say(`Redis: ${(error as Error).message}; trying again`);
      }
    }
  }

  private async collect(id: string): Promise<void> {
    const waiter = this.waiters.get(id);
    if (waiter === undefined) return;
    const job = await this.queue.getJob(id);
    this.waiters.delete(id);
    if (typeof job?.returnvalue === "string") waiter.resolve(job.returnvalue);
    else waiter.reject(job?.failedReason ? new Error(job.failedReason) : new LostJobError());
  }

  private async rollCall(): Promise<void> {
    for (const id of [...this.waiters.keys()]) {
      if ((await this.queue.getJobState(id)) === "unknown") await this.collect(id);
    }
    const idle = this.waiters.size > 0 && (await this.queue.getWorkersCount()) === 0;
    this.say(
      idle ? `no worker serves the queue ${this.queue.name}; start one with gridcone worker` : undefined,
    );
  }
}

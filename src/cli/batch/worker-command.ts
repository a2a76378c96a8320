import { serveQueue } from "../../batch/queue-worker.js";
import { printable } from "../../report/format.js";
import { jobsFlag, queueFlag } from "./flags.js";
import { openThreads, queuePlace } from "./runners.js";
import type { PlainCommand } from "../frame/command.js";
import { numberFlag } from "../options/flags.js";
import { interruptibly } from "../terminal/interrupt.js";
import { printWarnings, stderr } from "../terminal/output.js";

interface Flags {
  readonly queue: string;
  readonly jobs: number;
  readonly lease: number;
}

function log(text: string): void {
  stderr.write(`${new Date().toISOString().slice(0, 19)}Z ${printable(text)}\n`);
}

export const command: PlainCommand<Flags> = {
  arguments: {},
  flags: [
    queueFlag("the Redis server that batches use").makeOptionMandatory(),
    jobsFlag("how many jobs this worker solves at once").default(1),
    numberFlag("--lease <seconds>", "a worker that is silent this long loses its job to another", {
      min: 1,
      max: 3600,
    }).default(10),
  ],
  examples: ["worker --queue redis://localhost:6379 --jobs 4"],

  async run(_, { queue, jobs, lease }) {
    const place = queuePlace(queue);
    const threads = openThreads(jobs);
    let lastWarning: string | undefined;
    const serve = (signal: AbortSignal): Promise<void> =>
      serveQueue(place, {
        concurrency: jobs,
        leaseSeconds: lease,
        signal,
        async handle(task, label) {
          log(`started ${label}`);
          const reply = await threads.call<string>("runQueued", task);
          log(`finished ${label}`);
          lastWarning = undefined;
          return reply;
        },
        onReady: () => log(`waiting for jobs in the queue ${place.name} at ${new URL(queue).host}`),
        onError(error) {
          const warning = `Redis: ${error.message || error.name}`;
          if (warning !== lastWarning) printWarnings([warning]);
          lastWarning = warning;
        },
      });
    await interruptibly(
      (signal, line) => {
        // The log takes the place of the progress line.
        line.close();
        return serve(signal);
      },
      ["SIGINT", "SIGTERM"],
    ).finally(() => threads.close());
    // BullMQ cannot be made to stop reconnecting. This timer fires only if that keeps the process alive.
    setTimeout(() => process.exit(0)).unref();
    return 0;
  },
};

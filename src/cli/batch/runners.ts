import { hostname } from "node:os";
import { resolve } from "node:path";
import { decode, encode, fingerprint } from "../../batch/codec.js";
import { LostJobError, QueueClient } from "../../batch/queue-client.js";
import type { QueuePlace } from "../../batch/redis.js";
import { resultPath, type Outcome } from "../../batch/store.js";
import { Threads } from "../../batch/threads.js";
import { version } from "../../files/installation.js";
import { failure, prepare, type Assignment, type Ending } from "./task.js";

/** How often a job is sent before its loss counts as its failure. */
const MOST_SUBMISSIONS = 3;

type Submitted = { readonly id: string; readonly reply: Promise<string> };

/** Where the jobs of a batch are solved. */
export interface Runner {
  /** Calls `finish` once. The job is not given up until that has resolved. */
  run(assignment: Assignment, finish: (ending: Ending) => Promise<void>): Promise<void>;
  close(): Promise<void>;
}

export function openThreads(count: number): Threads {
  return new Threads(new URL("./task.js", import.meta.url), count);
}

/** Each version has a queue of its own, so that one batch never mixes the results of two. */
export function queuePlace(url: string): QueuePlace {
  return { url, name: `gridcone-${version()}` };
}

export function threadRunner(count: number): Runner {
  const threads = openThreads(count);
  return {
    async run(assignment, finish) {
      const ending = threads.call<Ending>("runHere", assignment);
      await finish(await ending.catch((error: unknown) => ({ outcome: failure(error) })));
    },
    close: () => threads.close(),
  };
}

export async function queueRunner(url: string, notice: (text: string) => void): Promise<Runner> {
  const client = await QueueClient.open(queuePlace(url), notice);
  let closed = false;
  let turn: Promise<unknown> = Promise.resolve();

  async function submit(assignment: Assignment): Promise<Ending | Submitted> {
    const step = closed ? { outcome: failure("the batch has ended") } : await prepare(assignment);
    if (!("task" in step)) return step;
    const { batch, job } = assignment;
    // The same job of the same batch has the same id in every run, and no other batch has it.
    const id = `job-${fingerprint([hostname(), resolve(resultPath(batch.out, job)), step.task.fingerprint])}`;
    return { id, ...(await client.submit(id, job.name, encode(step.task))) };
  }

  /** One input at a time is in memory, however many wait in the queue. */
  function submitInTurn(assignment: Assignment): Promise<Ending | Submitted> {
    const submitted = turn
      .then(() => submit(assignment))
      .catch((error: unknown) => ({ outcome: failure(error) }));
    turn = submitted;
    return submitted;
  }

  return {
    async run(assignment, finish) {
      for (let submissions = 1; ; submissions++) {
        const step = await submitInTurn(assignment);
        if (!("reply" in step)) return finish(step);
        let outcome: Outcome;
        try {
          outcome = decode(await step.reply) as Outcome;
        } catch (error) {
          // Starting again also finds the result that another run of this batch has stored.
          if (error instanceof LostJobError && submissions < MOST_SUBMISSIONS) continue;
          outcome = failure(error);
        }
        await finish({ outcome });
        return client.forget(step.id);
      }
    },
    close() {
      closed = true;
      return client.close();
    },
  };
}

import type { Run } from "../../../core/run.js";
import { tighten, type Tightened, type TightenJob } from "./tighten.js";

/** What a thread is sent. */
export interface Order {
  readonly job: TightenJob;
  /** In seconds. */
  readonly timeLimit: number;
}

/** The part of Node's `Worker` that is used here. */
interface Thread {
  on(event: "message" | "error" | "exit", listener: (answer: Tightened) => void): Thread;
  removeAllListeners(event: "message" | "exit"): void;
  postMessage(order: Order): void;
  terminate(): Promise<number>;
}

const POLL_MS = 25;
/** A thread has so many seconds after its time limit to hand in what it has found. */
const GRACE_SECONDS = 0.5;

/** Threads that tighten limits. Where there are none, as in a browser, jobs run on the caller's thread. */
export class Workers {
  private readonly idle: Thread[] = [];
  private isAvailable: boolean = true;

  async tighten(job: TightenJob, run: Run): Promise<Tightened> {
    const thread = this.idle.pop() ?? this.start();
    const answer = thread && (await answerOf(thread, job, run));
    if (thread && answer) {
      this.idle.push(thread);
      return answer;
    }
    void thread?.terminate();
    if (run.stopReason) return { splits: [], isEmpty: false, work: 0 };
    this.isAvailable = false;
    return tighten(job, run);
  }

  close(): void {
    for (const thread of this.idle.splice(0)) void thread.terminate();
  }

  /** Node's module is asked for at run time, so that a bundler for the browser never sees it. */
  private start(): Thread | undefined {
    const threads = this.isAvailable
      ? globalThis.process?.getBuiltinModule?.("node:worker_threads")
      : undefined;
    try {
      const thread = threads && new threads.Worker(new URL("./worker.js", import.meta.url), { execArgv: [] });
      // An error also ends the thread, which is what `answerOf` listens for.
      return thread?.on("error", () => undefined);
    } catch {
      return undefined;
    }
  }
}

/** None if the thread ends first, or the run must stop. */
function answerOf(thread: Thread, job: TightenJob, run: Run): Promise<Tightened | undefined> {
  return new Promise((resolve) => {
    const waiting = run.withGrace(GRACE_SECONDS);
    const poll = setInterval(() => {
      if (waiting.stopReason) finish(undefined);
    }, POLL_MS);
    const finish = (answer: Tightened | undefined): void => {
      clearInterval(poll);
      thread.removeAllListeners("message");
      thread.removeAllListeners("exit");
      resolve(answer);
    };
    thread.on("message", finish).on("exit", () => finish(undefined));
    thread.postMessage({ job, timeLimit: run.remainingSeconds });
  });
}

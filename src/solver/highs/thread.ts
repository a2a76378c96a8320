import type { Run } from "../../core/run.js";
import { type Job, type News, runJob } from "./job.js";
import { isCrash } from "./runtime.js";

/** The part of Node's `Worker` that is used here. */
interface Thread {
  on(event: "message", listener: (news: News) => void): void;
  on(event: "error" | "exit", listener: () => void): void;
  removeAllListeners(event: "message" | "exit"): void;
  postMessage(message: { job: Job; flag: Int32Array }): void;
  unref(): void;
  terminate(): Promise<number>;
}

const POLL_MS = 25;
/** HiGHS does not look at the flag during presolve or the root relaxation. After this long it is cut off. */
const PATIENCE_MS = 400;
/** A thread keeps the memory of its largest job, so it is not kept for long. */
const IDLE_MS = 5000;

const SOURCE = `
  const runJob = ${runJob.toString()};
  const isCrash = ${isCrash.toString()};
  const { parentPort, workerData } = process.getBuiltinModule("node:worker_threads");
  const loading = process.getBuiltinModule("node:module").createRequire(workerData)("highs")();
  parentPort.on("message", async ({ job, flag }) => {
    const highs = await loading;
    try {
      runJob(highs, job, (news) => parentPort.postMessage(news), () => Atomics.load(flag, 0) !== 0);
    } catch (error) {
      if (!isCrash(error)) throw error;
      parentPort.postMessage({ ending: "crashed" });
    }
  });`;

/** Each with the timer that will end it. */
const idle: Map<Thread, ReturnType<typeof setTimeout>> = new Map();

/** Node's module is asked for at run time, so that a bundler for the browser never sees it. */
function takeThread(): Thread | undefined {
  for (const [thread, timer] of idle) {
    clearTimeout(timer);
    idle.delete(thread);
    return thread;
  }
  const threads = globalThis.process?.getBuiltinModule?.("node:worker_threads");
  if (threads === undefined) return undefined;
  try {
    const thread = new threads.Worker(SOURCE, { eval: true, workerData: import.meta.url, execArgv: [] });
    // An error also ends the thread, which is what its user listens for.
    return thread.on("error", () => undefined);
  } catch {
    return undefined;
  }
}

function putBack(thread: Thread): void {
  const timer = setTimeout(() => {
    idle.delete(thread);
    void thread.terminate();
  }, IDLE_MS);
  timer.unref();
  thread.unref();
  idle.set(thread, timer);
}

/**
 * Runs a job on another thread, so that this one can take an abort or Ctrl-C and raise a shared flag. Resolves to
 * `false` where threads are not to be had, or where the thread died without any news.
 */
export function runOnThread(job: Job, run: Run, tell: (news: News) => void): Promise<boolean> {
  const thread = takeThread();
  if (thread === undefined) return Promise.resolve(false);
  const flag = new Int32Array(new SharedArrayBuffer(4));
  return new Promise((resolve, reject) => {
    let [hasNews, waitedMs] = [false, 0];
    const finish = (isReusable: boolean): void => {
      clearInterval(poll);
      thread.removeAllListeners("message");
      thread.removeAllListeners("exit");
      if (isReusable) putBack(thread);
      else void thread.terminate();
    };
    const pass = (news: News, isReusable: boolean): void => {
      hasNews = true;
      try {
        tell(news);
      } catch (error) {
        finish(false);
        return reject(error);
      }
      if (news.ending === undefined) return;
      finish(isReusable);
      resolve(true);
    };
    const poll = setInterval(() => {
      if (run.stopReason === undefined) return;
      Atomics.store(flag, 0, 1);
      if ((waitedMs += POLL_MS) > PATIENCE_MS) pass({ ending: "stopped" }, false);
    }, POLL_MS);
    thread.on("message", (news) => pass(news, news.ending !== "crashed"));
    thread.on("exit", () => {
      if (hasNews) return pass({ ending: "failed" }, false);
      finish(false);
      resolve(false);
    });
    thread.postMessage({ job, flag });
  });
}

import { availableParallelism } from "node:os";
import { isMainThread } from "node:worker_threads";
import { numberFlag, type Option } from "./flags.js";

export const threadsFlag: Option = numberFlag(
  "--threads <n>",
  "how many threads to use (default: one a core)",
  {
    min: 1,
    max: 256,
    integer: true,
  },
);

/** One a core, but one alone within a batch, whose other jobs have the other cores. */
export function defaultThreads(): number {
  return isMainThread ? Math.min(256, availableParallelism()) : 1;
}

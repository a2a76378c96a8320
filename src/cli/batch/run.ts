import { join } from "node:path";
import type { Job } from "../../batch/jobs.js";
import { inLanes } from "../../batch/lanes.js";
import { resultPath, saveOutcome } from "../../batch/store.js";
import { checkOutputs, writeWhole } from "../../files/write.js";
import { renderCsv } from "../../report/csv.js";
import { formatCount } from "../../report/format.js";
import { summarizeJob, summaryTable, type JobSummary } from "../../report/views/batch.js";
import { interruptibly } from "../terminal/interrupt.js";
import { printWarnings } from "../terminal/output.js";
import { checkFolder } from "../frame/result-files.js";
import { queueRunner, threadRunner } from "./runners.js";
import type { Ending, BatchSettings } from "./task.js";

export interface BatchRun {
  readonly batch: BatchSettings;
  readonly jobs: readonly Job[];
  /** The files behind the command's flags, which every job reads. */
  readonly sharedInputs: readonly string[];
  /** How many jobs are under way at once. */
  readonly lanes: number;
  readonly queue?: string;
}

/** Runs the jobs, stores each result as it comes, and writes summary.csv, also after Ctrl-C. */
export async function runBatch({ batch, jobs, sharedInputs, lanes, queue }: BatchRun): Promise<JobSummary[]> {
  const summaryPath = join(batch.out, "summary.csv");
  const inputs = [...sharedInputs, ...new Set(jobs.map(({ path }) => path))];
  await checkFolder(batch.out);
  await checkOutputs([summaryPath, ...jobs.map((job) => resultPath(batch.out, job))], { inputs });

  const summaries = new Map(jobs.map((job) => [job, summarizeJob(job)]));
  let done = 0;
  await interruptibly(
    async (signal, line) => {
      const notice = (text: string): void => {
        line.erase();
        printWarnings([text]);
      };
      const runner = queue === undefined ? threadRunner(lanes) : await queueRunner(queue, notice);
      const saving = new Set<Promise<void>>();
      let open = true;
      const showProgress = (): void =>
        line.update({ stage: `${done} of ${formatCount(jobs.length, "job")} done` });
      const store = async (job: Job, ending: Ending): Promise<void> => {
        if ("outcome" in ending)
          await saveOutcome(batch.out, job, ending.outcome, [...sharedInputs, job.path]);
        const kept = "kept" in ending;
        summaries.set(job, summarizeJob(job, kept ? ending.kept : ending.outcome.result, kept));
        done++;
        showProgress();
      };
      const finish = async (job: Job, ending: Ending): Promise<void> => {
        // Closing the runner fails the jobs under way. They are unfinished, not failed.
        if (!open) throw new Error("the batch has ended");
        const stored = store(job, ending);
        saving.add(stored);
        await stored.finally(() => saving.delete(stored));
      };
      try {
        showProgress();
        await inLanes(jobs, lanes, signal, (job) =>
          runner.run({ batch, job }, (ending) => finish(job, ending)),
        );
      } finally {
        open = false;
        await Promise.allSettled(saving);
        await runner.close();
      }
    },
    ["SIGINT", "SIGTERM"],
  );
  const rows = [...summaries.values()];
  await writeWhole(summaryPath, renderCsv(summaryTable(rows)), { inputs });
  return rows;
}

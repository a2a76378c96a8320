// What `--target-gap 0.1 --time-limit 600` proves on one thread, beside the smallest gaps that others have recorded.
import { existsSync } from "node:fs";
import { boundOpf } from "../../dist/index.js";
import { readNetwork } from "../../dist/node.js";
import { expectedRows, sharedPath } from "../support/shared.js";
import { printTable, withProcessorTime } from "./measure.js";

const CASES =
  "3_lmbd 5_pjm 14_ieee 30_ieee 57_ieee 89_pegase 118_ieee 162_ieee_dtc 240_pserc 300_ieee 1354_pegase";

export async function run() {
  await printGaps(CASES.split(" ").map((name) => [name, 0.1]));
}

/** Each run is the name of a PGLib-OPF case, and its target in percent. */
export async function printGaps(runs) {
  const records = new Map(expectedRows("acopf-records.csv").map((row) => [row.case, row.gap_percent]));
  const rows = [];
  for (const [name, targetGap] of runs) {
    const [hard, typical] = ["pglib-opf-hard", "pglib-opf"].map((folder) =>
      sharedPath("data", folder, `pglib_opf_case${name}.m`),
    );
    const network = await readNetwork(existsSync(hard) ? hard : typical);
    const { result, seconds } = await withProcessorTime(() =>
      boundOpf(network, { targetGap, timeLimit: 600 }),
    );
    const { lowerBound, upperBound, gapPercent, steps } = result;
    const bounds = [lowerBound.toFixed(2), upperBound.toFixed(2), gapPercent.toFixed(3)];
    const { label } = steps.findLast((step) => step.lowerBound === lowerBound);
    rows.push([name, targetGap, ...bounds, records.get(name) ?? "", seconds.toFixed(1), label]);
  }
  printTable(
    ["case", "target, %", "lower bound", "upper bound", "gap, %", "record, %", "processor s", "best step"],
    rows,
  );
}

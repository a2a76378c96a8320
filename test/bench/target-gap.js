// What `--target-gap 0.1 --time-limit 600` proves on one thread, beside the smallest gaps that others have recorded.
import { boundOpf } from "../../dist/index.js";
import { readNetwork } from "../../dist/node.js";
import { expectedRows, sharedPath } from "../support/shared.js";
import { printTable, withProcessorTime } from "./measure.js";

const CASES =
  "3_lmbd 5_pjm 14_ieee 30_ieee 57_ieee 89_pegase 118_ieee 162_ieee_dtc 240_pserc 300_ieee 1354_pegase";

export async function run() {
  const records = new Map(expectedRows("acopf-records.csv").map((row) => [row.case, row.gap_percent]));
  const rows = [];
  for (const name of CASES.split(" ")) {
    const network = await readNetwork(sharedPath("data/pglib-opf", `pglib_opf_case${name}.m`));
    const { result, seconds } = await withProcessorTime(() =>
      boundOpf(network, { targetGap: 0.1, timeLimit: 600 }),
    );
    const { lowerBound, upperBound, gapPercent, steps } = result;
    const bounds = [lowerBound.toFixed(2), upperBound.toFixed(2), gapPercent.toFixed(3)];
    rows.push([name, ...bounds, records.get(name) ?? "", seconds.toFixed(1), steps.at(-1).label]);
  }
  printTable(["case", "lower bound", "upper bound", "gap, %", "record, %", "processor s", "last step"], rows);
}

// The same as target-gap.js, for the cases that need tightened limits. It takes about half an hour.
import { printGaps } from "./target-gap.js";

export async function run() {
  await printGaps([
    ["89_pegase__api", 0.1],
    ["118_ieee__api", 0.1],
    ["179_goc__api", 0.1],
    ["240_pserc__sad", 0.5],
    ["588_sdet__sad", 0.1],
    ["793_goc__api", 0.1],
    ["1888_rte", 1],
  ]);
}

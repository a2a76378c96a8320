// Convex hull prices beside the commitment that they price, on the three RTS-GMLC days of PGLib-UC.
import { Run } from "../../dist/core/run.js";
import { priceClearing } from "../../dist/market/results/price.js";
import { createProblem } from "../../dist/market/input/problem.js";
import { solveMarket } from "../../dist/market/commitment/solve.js";
import { readMarket } from "../../dist/node.js";
import { loadHighs } from "../../dist/solver/highs/runtime.js";
import { expectedRows, sharedPath } from "../support/shared.js";
import { alternate, printTable } from "./measure.js";

/** A search that has not reached 0.1% by then has already shown which of the two is faster. */
const SEARCH_SECONDS = 60;

export async function run() {
  await loadHighs();
  const rows = [];
  for (const { file } of expectedRows("pglib-uc.csv").filter(({ file }) => file.startsWith("rts_gmlc"))) {
    const problem = createProblem(await readMarket(sharedPath("data", "pglib-uc", file)), "copper");
    const search = () => solveMarket(problem, { gapPercent: 0.1 }, new Run({ timeLimit: SEARCH_SECONDS }));
    const [commitment] = await alternate([search], 1);
    const price = () => priceClearing(commitment.result, { rule: "convex-hull" }, new Run());
    const [hull] = await alternate([price], 1);
    const { gapPercent, hullValue, hullBracket } = hull.result;
    rows.push([
      file,
      commitment.seconds,
      gapPercent,
      hull.seconds,
      hullValue.toFixed(2),
      hullBracket.gapPercent.toFixed(6),
      hull.seconds / commitment.seconds,
    ]);
  }
  if (rows.length === 0) return console.log("hull: skipped, since the PGLib-UC files are absent");
  printTable(
    [
      "Day",
      "Commitment (s)",
      "Its gap (%)",
      "Hull prices (s)",
      "Hull value ($)",
      "Bracket (%)",
      "Time ratio",
    ],
    rows,
  );
}

import { it } from "vitest";
import { expectOperatorTwins, expectQuadraticTwins, expectRegrets } from "../support/merged-properties.js";

const seeds = Array.from({ length: 30 }, (_, k) => k + 3);

it.each(seeds)("merged twins with reserve products keep a valid bound, seed %i", expectOperatorTwins);

it.each(seeds)("merged twins with quadratic costs keep a valid bound, seed %i", expectQuadraticTwins);

it.each(seeds)("fixing by regret keeps every cheaper schedule, seed %i", async (seed) => {
  await expectRegrets(seed);
});

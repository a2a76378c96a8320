import { it } from "vitest";
import { expectOperatorProperties } from "../support/operator-properties.js";

const seeds = Array.from({ length: 150 }, (_, k) => k + 7);

it.each(seeds)(
  "an operator's random market %i has the right cost, prices and books",
  expectOperatorProperties,
);

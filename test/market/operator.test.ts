import { it } from "vitest";
import { expectOperatorProperties } from "../support/operator-properties.js";

it.each([1, 2, 3, 4, 5, 6, 7, 8, 9, 10])(
  "an operator's random market %i has the right cost, prices and books",
  expectOperatorProperties,
);

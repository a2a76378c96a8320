import { describe, it } from "vitest";
import { expectRecomputed, polynomialRows } from "../support/polynomial-reference.js";

describe("large polynomial relaxations against an independent implementation", () => {
  it.each(polynomialRows(true))("$problem $method degree $degree, Pólya power $r", expectRecomputed);
});

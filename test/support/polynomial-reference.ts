import { expect } from "vitest";
import { boundPolynomial } from "../../src/index.js";
import { readPolynomialProblem } from "../../src/node.js";
import { examplePath, expectedRows, hasData, sharedPath } from "./shared.js";

const isExample = (name: string) => name.startsWith("example");

export function readPublicProblem(name: string) {
  return readPolynomialProblem(
    isExample(name) ? examplePath(`${name}.pop`) : sharedPath("data/polynomial", `${name}.pop`),
  );
}

/** The rows that have a recomputed value: the long ones, or the others, of the problems at hand. */
export function polynomialRows(long: boolean) {
  const isLong = ({ problem, degree }) =>
    (problem === "example7" && degree > 4) ||
    (/^(example[89]|ex2_1_[35]|example3_5x5)$/.test(problem) && degree > 2);
  return [...expectedRows("polynomial.csv"), ...expectedRows("polynomial-polya.csv")]
    .filter((row) => row.recomputed !== "" && isLong(row) === long)
    .filter(({ problem }) => isExample(problem) || hasData("polynomial"))
    .map((row) => ({ r: 0, ...row }));
}

export async function expectRecomputed({ problem, method, degree, r, recomputed, optimum }) {
  const options = { method, degree: Number(degree), polya: Number(r) };
  const { status, lowerBound, upperBound } = await boundPolynomial(await readPublicProblem(problem), options);
  const distance = (value, expected) => Math.abs(value - expected) / (1 + Math.abs(expected));
  expect(distance(upperBound, optimum)).toBeLessThan(1e-5);
  if (recomputed === "none") return expect([status, lowerBound]).toEqual(["unbounded", null]);
  expect(status).toBe("optimal");
  expect(distance(lowerBound, recomputed)).toBeLessThan(1e-5);
}

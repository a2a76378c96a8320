import { parsePolynomialProblem } from "../../src/formats/pop/read.js";
import { randomStream } from "./random.js";

/** `constraints` are separated by semicolons. */
export function problemOf(variables, objective, constraints = "") {
  const rest = constraints && `subject to\n${constraints.replaceAll(";", "\n")}`;
  return parsePolynomialProblem(`variables ${variables}\n${objective}\n${rest}`);
}

/** A concave cost over the unit cube and five dense rows, the shape of the problems in Kuang's Table 2.4.4. */
export function knapsackProblem(count) {
  const random = randomStream(count);
  const names = Array.from({ length: count }, (_, k) => `x${k}`);
  const sum = (least) => names.map((x) => `${least + Math.floor(9 * random())}*${x}`).join(" + ");
  const rows = Array.from({ length: 5 }, () => `${sum(1)} <= ${2 * count}`);
  return problemOf(
    names.join(" "),
    `minimize ${sum(41)} - 50*(${names.map((x) => `${x}^2`).join(" + ")})`,
    [...rows, ...names.map((x) => `0 <= ${x} <= 1`)].join(";"),
  );
}

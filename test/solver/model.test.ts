import { expect, test } from "vitest";
import { constant, term } from "../../src/solver/expression.js";
import { Model } from "../../src/solver/model.js";

test("a name leads to the first row of its constraint, and unnamed rows are not listed", () => {
  const model = new Model();
  const x = term(model.addVariable());
  model.addZero(x, { kind: "balance", place: 3, period: 1 });
  model.addNonnegative(x);
  model.addRotatedCone([x], constant(1), x, { kind: "square" });
  model.addNonnegative(x, { kind: "floor" });
  expect(model.namedRows).toEqual([
    { name: { kind: "balance", place: 3, period: 1 }, row: 0 },
    { name: { kind: "square" }, row: 2 },
    { name: { kind: "floor" }, row: 5 },
  ]);
});

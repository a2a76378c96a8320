import { constant, term } from "../../src/solver/expression.js";
import { Model } from "../../src/solver/model.js";
import { dice } from "./random-market.js";

/** Cornuéjols and Dawande's market split: each row is to be halved. From five rows on it takes hours. */
export function marketSplit(rowCount: number, size: number) {
  const { roll } = dice(1);
  const model = new Model();
  const items = Array.from({ length: size }, () => model.addInteger(0, 1));
  const rows = Array.from({ length: rowCount }, () => items.map(() => roll(0, 99)));
  const halves = rows.map((row) => Math.floor(row.reduce((sum, weight) => sum + weight) / 2));
  rows.forEach((row, i) => {
    const [over, under] = [model.addVariable(0), model.addVariable(0)];
    model.addCost(term(over).addTerm(under));
    model.addZero(
      row
        .reduce((sum, weight, k) => sum.addTerm(items[k], weight), constant(-halves[i]))
        .addTerm(over, -1)
        .addTerm(under),
    );
  });
  return { model, items, rows, halves };
}

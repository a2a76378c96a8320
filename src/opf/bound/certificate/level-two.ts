// The duals of the blocks of level 2, as sums of squares in the bus voltages.
import { complex, type Complex, minus, timesConjugate } from "../../../network/complex.js";
import type { Grid } from "../../../network/grid.js";
import type { BlockName } from "../../../polynomial/blocks.js";
import {
  complexIndex,
  complexVariable,
  type Indeterminate,
  isConjugated,
  phase,
} from "../../../polynomial/monomial.js";
import { Polynomial } from "../../../polynomial/polynomial.js";
import type { ConeBlock } from "../../../solver/program.js";
import type { LevelTwo, Limit, LinearForm } from "../../../verifier/certificate.js";
import type { Phasors } from "../../hierarchy/basis/phasors.js";
import type { BuiltRelaxation } from "../../hierarchy/plan.js";
import type { NetworkRowName } from "../../physics/row-names.js";
import { PASSIVE_WEIGHT } from "./multipliers.js";

/** A pivot below this share of its diagonal entry is what rounding left of a zero. */
const ZERO_PIVOT = 1e-14;

type Square = NonNullable<LevelTwo["squares"]>[number];

/** Blocks whose weight is 1 and whose basis turns with the voltages are left out: the verifier finds those squares. */
export function readLevelTwo(
  grid: Grid,
  { model, phasors, limitNames, strengthening }: BuiltRelaxation,
  cones: readonly ConeBlock[],
  duals: Float64Array,
): LevelTwo | undefined {
  if (!phasors || !limitNames?.size) return undefined;
  const coneAt = new Map(cones.map((cone) => [cone.start, cone]));
  const inVoltages = voltageSubstitution(phasors);
  const idOf = (variable: Indeterminate): number => grid.buses[complexIndex(variable)].id;
  const products = new Map<string, { limit: Limit; place: number; forms: LinearForm[] }>();
  const addProduct = (limit: Limit, place: number, root: Polynomial): void => {
    const product = products.get(`${limit} ${place}`) ?? { limit, place, forms: [] };
    products.set(`${limit} ${place}`, product);
    product.forms.push(inVoltages(root).terms.map(({ monomial, re, im }) => [idOf(monomial[0]), re, im]));
  };
  const ratings: ["from" | "to", number, number][] = [];
  const outputs: [number, number][] = [];
  const squares: Square[] = [];

  for (const { row, name: rowName } of model.namedRows) {
    const name = rowName as BlockName | NetworkRowName;
    if (name.kind === "squared-output") outputs.push([grid.generators[name.place].row + 1, -duals[row]]);
    if (!("weight" in name)) continue;
    const { kind, weight, basis } = name;
    const limit = limitNames.get(weight);
    const roots = (): Polynomial[] =>
      squareRoots(gramMatrix(coneAt.get(row), basis.length, duals, row), basis);
    if (!limit) {
      if (basis.some(({ terms }) => terms.some(({ monomial }) => phase(monomial) !== 0))) continue;
      const isReal = coneAt.get(row)?.kind === "semidefinite";
      for (const root of roots().map(inVoltages)) {
        for (const part of isReal ? [root] : [root.realPart(), root.imaginaryPart()])
          squares.push(asSquare(part, idOf));
      }
    } else if (limit.quantity === "rating") {
      const { from, row: branchRow, rating } = limit.branch;
      ratings.push([
        limit.bus === from ? "from" : "to",
        branchRow + 1,
        Math.max(0, duals[row]) / rating ** 2,
      ]);
    } else if (kind === "localizing" || limit.quantity === "angle") {
      const place = limit.quantity === "angle" ? limit.branch.row + 1 : grid.buses[limit.bus].id;
      for (const root of roots()) addProduct(`${limit.quantity}-${limit.side}`, place, root);
    } else {
      // An equality's multiplier has either sign: Re(c·a·conj b) = |c·a + b|²/4 − |c·a − b|²/4.
      const size = Math.sqrt(Math.abs(duals[row])) / 2;
      const signed = Math.sign(duals[row]) * size;
      const [a, b] = plainFirst(basis[0].terms[0].monomial).map((variable) => voltageLike(variable));
      const turned = kind === "vanishing-re" ? a.scaled(signed) : a.scaled(0, -signed);
      addProduct(`${limit.quantity}-min`, grid.buses[limit.bus].id, turned.plus(b.scaled(size)));
      addProduct(`${limit.quantity}-max`, grid.buses[limit.bus].id, turned.minus(b.scaled(size)));
    }
  }

  const passive = new Map(
    strengthening?.capped.filter(({ passive }) => passive).map((around) => [around.bus, around]),
  );
  for (const { buses } of strengthening?.raised ?? []) {
    for (const bus of buses.filter((bus) =>
      passive.get(bus)?.buses.every((other) => buses.includes(other)),
    )) {
      for (const other of buses)
        addProduct(
          "no-current",
          grid.buses[bus].id,
          voltageLike(complexVariable(other)).scaled(Math.sqrt(PASSIVE_WEIGHT)),
        );
    }
  }
  return { shift: 0, products: [...products.values()], ratings, outputs, squares: squares.filter(isNotZero) };
}

/** The variable without its conjugation. */
function voltageLike(variable: Indeterminate): Polynomial {
  return Polynomial.variable(complexVariable(complexIndex(variable)));
}

/** The two factors of z·conj z′, in that order. */
function plainFirst(monomial: readonly Indeterminate[]): readonly Indeterminate[] {
  return isConjugated(monomial[0]) ? monomial.toReversed() : monomial;
}

/** Rewrites a polynomial in voltages and their differences as one in voltages alone. */
function voltageSubstitution(phasors: Phasors): (polynomial: Polynomial) => Polynomial {
  const replace = (variable: Indeterminate): Polynomial => {
    const link = phasors.linkOf(complexIndex(variable));
    if (!link) return Polynomial.variable(variable);
    const [from, to] = [link.from, link.to].map((bus) => Polynomial.variable(complexVariable(bus)));
    const difference = from
      .scaled(link.ratio.re, link.ratio.im)
      .minus(to)
      .scaled(1 / link.scale);
    return isConjugated(variable) ? difference.conjugate() : difference;
  };
  return (polynomial) => polynomial.substitute(replace);
}

/** Of a polynomial with real values, whose terms come in conjugate pairs. */
function asSquare({ terms }: Polynomial, idOf: (variable: Indeterminate) => number): Square {
  return {
    constant: terms.find(({ monomial }) => monomial.length === 0)?.re ?? 0,
    terms: terms.flatMap(({ monomial, re, im }): Square["terms"] => {
      if (monomial.length === 0) return [];
      const [a, b] = plainFirst(monomial).map(idOf);
      if (a === b) return [[a, a, re, 0]];
      return a < b ? [[a, b, 2 * re, 2 * im]] : [];
    }),
  };
}

function isNotZero({ constant, terms }: Square): boolean {
  return constant !== 0 || terms.length > 0;
}

/** The lower triangle of the matrix whose inner product with a block is what its duals add to the Lagrangian. */
function gramMatrix(
  cone: ConeBlock | undefined,
  order: number,
  duals: Float64Array,
  start: number,
): Complex[][] {
  if (order === 1) return [[complex(duals[start])]];
  if (cone?.kind === "second-order") {
    const [sum, difference, re, im = 0] = duals.subarray(start, start + cone.size);
    return [[complex((sum - difference) / 2)], [complex(re / 2, im / 2), complex((sum + difference) / 2)]];
  }
  let row = start;
  return Array.from({ length: order }, (_, i) =>
    Array.from({ length: i + 1 }, (_, j) => {
      if (j === i) return complex(duals[row++]);
      return complex(
        duals[row++] * Math.SQRT1_2,
        cone?.kind === "hermitian" ? duals[row++] * Math.SQRT1_2 : 0,
      );
    }),
  );
}

/** Polynomials r with Σ |r|² = Σ conj(Gᵢⱼ)·bᵢ·conj(bⱼ), by Cholesky's method. */
function squareRoots(gram: Complex[][], basis: readonly Polynomial[]): Polynomial[] {
  const diagonal = gram.map((row, i) => row[i].re);
  return basis.flatMap((_, k) => {
    const pivot = gram[k][k].re;
    if (!(pivot > ZERO_PIVOT * Math.abs(diagonal[k]))) return [];
    const size = Math.sqrt(pivot);
    const column = gram.slice(k).map((row, i) => complex(row[k].re / size, i === 0 ? 0 : row[k].im / size));
    column.forEach((first, i) => {
      for (let j = 1; j <= i; j++)
        gram[k + i][k + j] = minus(gram[k + i][k + j], timesConjugate(first, column[j]));
    });
    return Polynomial.sum(column.map(({ re, im }, i) => basis[k + i].scaled(re, -im)));
  });
}

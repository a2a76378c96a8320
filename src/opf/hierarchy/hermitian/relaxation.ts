import type { Grid } from "../../../network/grid.js";
import type { Patch, Pattern } from "../../../polynomial/hierarchy.js";
import { Moments } from "../../../polynomial/moments.js";
import { conjugateVariable, phase } from "../../../polynomial/monomial.js";
import type { Polynomial } from "../../../polynomial/polynomial.js";
import { constant, type Expression, term, type Variable } from "../../../solver/expression.js";
import { Model } from "../../../solver/model.js";
import { isConic } from "../../dispatch/cost.js";
import { buildDispatch, type Dispatch } from "../../dispatch/dispatch.js";
import { type Physics, ROUNDING_MARGIN } from "../../physics/physics.js";
import type { SocFlows } from "../../physics/soc.js";
import { type ImpliedBounds, findImpliedBounds } from "../../physics/implied-bounds.js";
import { rowName } from "../../physics/row-names.js";
import type { LimitName, NamedConstraints } from "../circuit/constraints.js";
import { injectedPower } from "../circuit/currents.js";
import type { LocalBasis } from "../basis/local-basis.js";
import type { Neighbourhood } from "../circuit/neighbourhood.js";
import { Phasors } from "../basis/phasors.js";

/** The cone relaxation of a dispatch, with moments of the complex voltages on top. */
export interface HermitianRelaxation {
  readonly model: Model;
  readonly dispatch: Dispatch<SocFlows>;
  readonly implied: ImpliedBounds;
  readonly phasors: Phasors;
  readonly moments: Moments;
  /** What the weight of each block of level 2 stands for. */
  readonly limitNames: Map<Polynomial, LimitName>;
}

/** A neighbourhood that gets moments of degree 4. */
export interface Site {
  readonly around: Neighbourhood;
  readonly basis: LocalBasis;
}

/** The dispatch, less the quadratic costs at the raised buses, which `addSquaredOutputs` must put back. */
export function startRelaxation(
  grid: Grid,
  physics: Physics<SocFlows>,
  raised: readonly Neighbourhood[],
): HermitianRelaxation {
  const sources = soleSources(grid);
  const generators = [...grid.generators];
  for (const { bus } of raised) {
    const source = sources.get(bus);
    if (!source) continue;
    const cost = { kind: "polynomial", coefficients: source.coefficients.slice(0, 2) } as const;
    generators[source.position] = { ...generators[source.position], cost };
  }
  const model = new Model();
  const dispatch = buildDispatch(model, { ...grid, generators }, physics);
  const implied = findImpliedBounds(model, grid, dispatch.injections);
  const phasors = new Phasors(grid, implied);
  const moments = new Moments(model, { modulus: phasors.modulus });
  return { model, dispatch, implied, phasors, moments, limitNames: new Map() };
}

/** The blocks and equations of degree 4 at the sites. Turning all voltages changes nothing, hence `phase`. */
export function levelTwoPattern(
  { limitNames }: HermitianRelaxation,
  sites: readonly Site[],
  constraints: (site: Site) => NamedConstraints,
): Pattern {
  const patches = sites.map((site): Patch => {
    const variables = site.basis.variables.flatMap((variable) => [variable, conjugateVariable(variable)]);
    const { equalities, inequalities, names } = constraints(site);
    for (const [room, name] of names) limitNames.set(room, name);
    // A limit on a branch that ends at a bus without current is a constant, and its blocks would be those of 1.
    const varies = ({ degree }: Polynomial): boolean => degree > 0;
    return {
      variables,
      degree: 4,
      equalities: equalities.filter(varies),
      inequalities: inequalities.filter(varies),
    };
  });
  return { patches, symmetry: phase, givenDegree: 2 };
}

/** Prices P² at L(P²), which is at least L(P)²: a mixture of operating points then saves nothing. */
export function addSquaredOutputs(
  grid: Grid,
  { model, moments, dispatch }: HermitianRelaxation,
  sites: readonly Site[],
): void {
  const sources = soleSources(grid);
  for (const { around, basis } of sites) {
    const source = sources.get(around.bus);
    if (!source) continue;
    const square = addSquare(model, term(dispatch.generation.p[source.position]));
    const generated = injectedPower(grid, around, basis.voltage)
      .realPart()
      .plus(grid.buses[around.bus].pLoad);
    model.addZero(
      moments.real(generated.power(2)).addTerm(square, -1),
      rowName("squared-output", source.position),
    );
    model.addCost(term(square, source.coefficients[2] * grid.baseMva ** 2));
  }
}

/** A variable that is at least the square of a value, with the implied bounds of that square. */
export function addSquare(model: Model, value: Expression): Variable {
  const square = model.addVariable();
  model.addImpliedBounds(
    square,
    0,
    Math.max(...model.range(value).map((limit) => limit * limit)) * ROUNDING_MARGIN,
  );
  model.addRotatedCone([value], constant(1), term(square));
  return square;
}

interface Source {
  readonly position: number;
  readonly coefficients: readonly number[];
}

/** By bus, the generator with a quadratic cost that is the bus's only source of real power. */
function soleSources({ generators, dcLines }: Grid): Map<number, Source> {
  const counts = new Map<number, number>();
  for (const bus of [...generators.map(({ bus }) => bus), ...dcLines.flatMap(({ from, to }) => [from, to])]) {
    counts.set(bus, (counts.get(bus) ?? 0) + 1);
  }
  const found = new Map<number, Source>();
  generators.forEach(({ bus, cost }, position) => {
    if (counts.get(bus) === 1 && cost?.kind === "polynomial" && isConic(cost) && cost.coefficients[2] > 0) {
      found.set(bus, { position, coefficients: cost.coefficients });
    }
  });
  return found;
}

import type { Grid } from "../../../network/grid.js";
import { addLocalizing } from "../../../polynomial/blocks.js";
import type { Clique } from "../../../polynomial/chordal.js";
import { addHierarchy } from "../../../polynomial/hierarchy.js";
import type { Moments } from "../../../polynomial/moments.js";
import { Polynomial } from "../../../polynomial/polynomial.js";
import { socPhysicsWith } from "../../physics/soc.js";
import { addQuarticAgreements, attachToCliques } from "../basis/agreement.js";
import {
  angleLimits,
  busConstraints,
  joinConstraints,
  type NamedConstraints,
  ratingLimit,
  voltageLimits,
} from "../circuit/constraints.js";
import { leavingCurrents } from "../circuit/currents.js";
import { defineFlowMoments } from "../basis/flow-moments.js";
import { addAgreement, LocalBasis, type Relation } from "../basis/local-basis.js";
import { coveringCliques, type Neighbourhood } from "../circuit/neighbourhood.js";
import { addBranchCuts, addBusCuts, type PowerBox } from "./current-cuts.js";
import {
  addSquaredOutputs,
  type HermitianRelaxation,
  levelTwoPattern,
  type Site,
  startRelaxation,
} from "./relaxation.js";
import { nestedForests, restricted, type Forest } from "../basis/forest.js";

/** Where the semidefinite relaxation goes beyond level 1. */
export interface Strengthening {
  /** Each lies in one clique, and the current that its bus feeds in is limited, or is zero. */
  readonly capped: readonly Neighbourhood[];
  /** Those of the capped that get all moments of degree 4. */
  readonly raised: readonly Neighbourhood[];
  /** The most buses in a clique. A limit that binds makes the relaxation cheaper, and weaker. */
  readonly cliqueLimit?: number;
  /** By the row of a pair's first branch, tightened limits on the power into its from end. */
  readonly flowBoxes?: ReadonlyMap<number, PowerBox>;
}

type BasisOf = (buses: readonly number[], forest?: Forest) => LocalBasis;

/** The cliques imply the pairs' cones, and the solver needs far more iterations with both. */
const physics = socPhysicsWith({ pairCones: false, liftedCuts: true });

/** `sdp`: level 1 on the cliques of a chordal extension. With a strengthening, rated branches get current limits too. */
export function buildSdp(grid: Grid, strengthening?: Strengthening): HermitianRelaxation {
  const { capped, raised } = strengthening ?? { capped: [], raised: [] };
  const relaxation = startRelaxation(grid, physics, raised);
  const { moments, phasors, implied, dispatch } = relaxation;
  const chordal = coveringCliques(grid, capped, strengthening?.cliqueLimit);
  phasors.linkPairs(grid, dispatch.flows.pairs, implied, chordal);
  defineFlowMoments(moments, phasors, dispatch.flows);

  const relations = new Map(
    capped.filter(({ passive }) => passive).map((around) => [around.bus, noCurrent(grid, around)]),
  );
  const basisOf: BasisOf = (buses, forest) => new LocalBasis(phasors, buses, relations, forest);
  const cliques = addCliques(moments, chordal.cliques, nestedForests(phasors, chordal), basisOf);
  const pairs = dispatch.flows.pairs.map(({ from, to }) => new LocalBasis(phasors, [from, to]));
  const limited = capped.map((around) => ({ around, basis: basisOf(around.buses) }));
  attachToCliques(moments, [...pairs, ...limited.map(({ basis }) => basis)], cliques);
  if (!strengthening) return relaxation;

  addBranchCuts(grid, relaxation, pairs, strengthening.flowBoxes);
  addBusCuts(grid, relaxation, limited);
  const centres = new Set(raised.map(({ bus }) => bus));
  const sites = limited.filter(({ around }) => centres.has(around.bus));
  addSquaredOutputs(grid, relaxation, sites);
  addQuarticAgreements(
    moments,
    sites.map(({ basis }) => basis),
    basisOf,
  );
  moments.namesBlocks = true;
  addHierarchy(
    moments,
    levelTwoPattern(relaxation, sites, (site) => siteConstraints(grid, site, centres)),
    "sos",
  );
  return relaxation;
}

function noCurrent(grid: Grid, around: Neighbourhood): Relation {
  return { buses: around.buses, currents: (voltage) => leavingCurrents(grid, around, voltage) };
}

/** On each clique, the matrix L(z·conj z′) over its basis's variables is semidefinite. */
function addCliques(
  moments: Moments,
  cliques: readonly Clique[],
  forests: readonly (Forest | undefined)[],
  basisOf: BasisOf,
): LocalBasis[] {
  const bases = cliques.map(({ vertices }, k) => basisOf(vertices, forests[k]));
  cliques.forEach(({ parent, separator }, k) => {
    addLocalizing(moments, Polynomial.ONE, bases[k].variables.map(Polynomial.variable), "sos");
    if (parent < 0) return;
    const shared = basisOf(separator, forests[k] && restricted(forests[k], separator));
    addAgreement(moments, bases[k], bases[parent], shared.balancedMonomials(1));
  });
  return bases;
}

/** The basis of a passive bus has solved its balance. A far end is left to its own site, if it has one. */
function siteConstraints(
  grid: Grid,
  { around, basis }: Site,
  centres: ReadonlySet<number>,
): NamedConstraints {
  const { voltage } = basis;
  const ratings = around.branches.flatMap((branch) =>
    [branch.from, branch.to]
      .filter((end) => end === around.bus || !centres.has(end))
      .map((end) => ratingLimit(branch, end, voltage)),
  );
  const others = around.buses.filter((bus) => around.passive || bus !== around.bus);
  return joinConstraints([
    around.passive ? {} : busConstraints(grid, around, voltage),
    ...others.map((bus) => voltageLimits(grid, bus, voltage)),
    ...ratings,
    ...around.branches.map((branch) => angleLimits(grid, branch, voltage)),
  ]);
}

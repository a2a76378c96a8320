import type { Grid } from "../../../network/grid.js";
import { addMinor, localizingName } from "../../../polynomial/blocks.js";
import { addHierarchy } from "../../../polynomial/hierarchy.js";
import { complexIndex, type Indeterminate } from "../../../polynomial/monomial.js";
import { Polynomial } from "../../../polynomial/polynomial.js";
import { constant } from "../../../solver/expression.js";
import { socPhysics } from "../../physics/soc.js";
import {
  busConstraints,
  isRated,
  joinConstraints,
  type NamedConstraints,
  ratingLimit,
} from "../circuit/constraints.js";
import { endPower } from "../circuit/currents.js";
import { defineFlowMoments } from "../basis/flow-moments.js";
import { LocalBasis } from "../basis/local-basis.js";
import { findNeighbourhoods } from "../circuit/neighbourhood.js";
import {
  addSquaredOutputs,
  type HermitianRelaxation,
  levelTwoPattern,
  type Site,
  startRelaxation,
} from "./relaxation.js";

/** `soc` at level 2: 2×2 minors of the moments of each neighbourhood, over the pairs that a branch joins. */
export function buildSocLevelTwo(grid: Grid): HermitianRelaxation {
  const neighbourhoods = findNeighbourhoods(grid);
  const relaxation = startRelaxation(grid, socPhysics, neighbourhoods);
  const { model, moments, phasors, dispatch } = relaxation;
  defineFlowMoments(moments, phasors, dispatch.flows);
  const sites = neighbourhoods.map((around) => ({ around, basis: new LocalBasis(phasors, around.buses) }));
  addSquaredOutputs(grid, relaxation, sites);
  moments.namesBlocks = true;
  // |L(S)|² ≤ L(|S|²), which minors of single monomials do not imply.
  for (const { around, basis } of sites) {
    for (const branch of around.branches.filter(isRated)) {
      const share = endPower(branch, around.bus, basis.voltage).scaled(1 / branch.rating);
      const name = localizingName(moments, Polynomial.ONE, () => [share.conjugate(), Polynomial.ONE]);
      addMinor(model, constant(1), moments.real(share.squaredModulus()), moments.of(share), "sdsos", name);
    }
  }
  const constraints = ({ around, basis }: Site): NamedConstraints => {
    const ratings = around.branches.map((branch) => ratingLimit(branch, around.bus, basis.voltage));
    return joinConstraints([busConstraints(grid, around, basis.voltage), ...ratings]);
  };
  const coupled = (first: Indeterminate, second: Indeterminate): boolean =>
    neighbourhoods[complexIndex(first)].buses.includes(complexIndex(second));
  addHierarchy(moments, { ...levelTwoPattern(relaxation, sites, constraints), coupled }, "sdsos");
  return relaxation;
}

import type { Grid } from "../../../network/grid.js";
import { addMinor } from "../../../polynomial/blocks.js";
import { addHierarchy, type Constraints } from "../../../polynomial/hierarchy.js";
import { complexIndex, type Indeterminate } from "../../../polynomial/monomial.js";
import { constant } from "../../../solver/expression.js";
import { socPhysics } from "../../physics/soc.js";
import { busConstraints, isRated, joinConstraints, ratingInequality } from "../circuit/constraints.js";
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
  // |L(S)|² ≤ L(|S|²), which minors of single monomials do not imply.
  for (const { around, basis } of sites) {
    for (const branch of around.branches.filter(isRated)) {
      const share = endPower(branch, around.bus, basis.voltage).scaled(1 / branch.rating);
      addMinor(model, constant(1), moments.real(share.squaredModulus()), moments.of(share), "sdsos");
    }
  }
  const constraints = ({ around, basis }: Site): Constraints => {
    const ratings = around.branches
      .filter(isRated)
      .map((branch) => ratingInequality(branch, around.bus, basis.voltage));
    return joinConstraints([busConstraints(grid, around, basis.voltage), { inequalities: ratings }]);
  };
  const coupled = (first: Indeterminate, second: Indeterminate): boolean =>
    neighbourhoods[complexIndex(first)].buses.includes(complexIndex(second));
  addHierarchy(moments, { ...levelTwoPattern(sites, constraints), coupled }, "sdsos");
  return relaxation;
}

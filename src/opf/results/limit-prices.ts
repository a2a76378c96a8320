import { bindingOnly, dcLinePrice, flowLimitPrice, type LimitPrice } from "../../network/dc/limit-prices.js";
import { type FlowLimit, type FlowRules, flowWithinAngles } from "../../network/dc/limits.js";
import { midlineFlows } from "../physics/dc.js";
import type { DispatchSolution } from "../solution/solution.js";

/** The network's limits that bind in a DC dispatch, in the form that markets report too. */
export function dcLimitPrices(rules: FlowRules, { point, flows, prices }: DispatchSolution): LimitPrice[] {
  if (!prices) return [];
  const { branches, dcLines, network, baseMva } = rules.grid;
  const flowsMw = midlineFlows(flows).map((flow) => flow * baseMva);
  const onBranch = (
    kind: FlowLimit["kind"],
    place: number,
    side: 1 | -1,
    boundMw: number,
    dual: number,
  ): LimitPrice => {
    const limit = { kind, period: 0, place, side, boundMw, branches: [place], weights: [1] };
    return flowLimitPrice(rules, limit, flowsMw, dual / baseMva);
  };
  const ofBranches = branches.flatMap((branch, k) => {
    const side = flowsMw[k] < 0 ? -1 : 1;
    const isRatingHit = prices.rating[k] > 0 || rules.penalties[k] < Infinity;
    const found = isRatingHit
      ? [onBranch("branch", k, side, side * rules.ratingsMw[k], prices.rating[k])]
      : [];
    const saving = prices.angle[k] * branch.reactance * branch.tap;
    if (saving === 0) return found;
    const boundMw = baseMva * flowWithinAngles(branch)[saving > 0 ? 1 : 0];
    return [...found, onBranch("angle", k, saving > 0 ? 1 : -1, boundMw, Math.abs(saving))];
  });
  const ofDcLines = dcLines.map(({ row, pMin, pMax }, k) => {
    const saving = prices.dcP[k] / baseMva;
    return dcLinePrice(network, row, 0, baseMva * (saving > 0 ? pMax : pMin), baseMva * point.dcP[k], saving);
  });
  const afterOutages = prices.afterOutages.map(({ limit, dual }) =>
    flowLimitPrice(rules, limit, flowsMw, dual / baseMva),
  );
  return bindingOnly([...ofBranches, ...ofDcLines, ...afterOutages]);
}

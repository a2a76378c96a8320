import { sumOf } from "../../../core/sum.js";
import type { Commitment } from "../../model/schedule.js";
import { nearestCommitment } from "./round.js";
import type { Search } from "./state.js";

/**
 * A commitment made without any solver: sellers by their average cost at full output, until each period's demand
 * and reserve are covered with a `margin` to spare, as a share of the demand. They come on a period early and stay
 * a period late, since ramps may be slow.
 */
export function meritOrderCommitment(search: Search, margin: number): Commitment {
  const { demandMw, reserves } = search.problem.market;
  const { fixings, guides } = search;
  const capacity = (k: number, t: number): number => guides[k]?.reachMw(t) ?? 0;
  const averages = guides.map((guide) => guide?.averageCost() ?? 0);
  const order = Array.from(guides.keys()).sort((a, b) => averages[a] - averages[b]);
  const needed = fixings.map((own) => own.map((fixing) => fixing === true));
  demandMw.forEach((mw, t) => {
    let missingMw = (1 + margin) * mw + sumOf(reserves, ({ requirementMw }) => requirementMw[t]);
    for (const k of order) if (needed[k][t]) missingMw -= capacity(k, t);
    for (const k of order) {
      if (!(missingMw > 0) || fixings[k][t] !== null || capacity(k, t) === 0) continue;
      needed[k][t] = true;
      missingMw -= capacity(k, t);
    }
  });
  return nearestCommitment(
    search,
    needed.map((own) => own.map((on, t) => on || own[t - 1] || own[t + 1])),
  );
}

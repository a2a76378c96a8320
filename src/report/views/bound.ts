import { listed } from "../../core/wording.js";
import type { Network } from "../../network/network.js";
import type { BoundResult, BoundStep, RankOneDistance } from "../../opf/bound/result.js";
import { choiceName } from "../../opf/hierarchy/plan.js";
import { formatCount, formatMoney, formatNumber, formatPercent } from "../format.js";
import { table, type Table, type View } from "../view.js";
import { pricedTables } from "./opf.js";

export function viewBound(result: BoundResult, network: Network): View {
  const {
    lowerBound,
    upperBound,
    gapPercent,
    certified,
    targetGapPercent,
    steps,
    solution,
    rankOne,
    certificateBound,
  } = result;
  const facts: [string, string][] = [
    ["Network", `${network.name}, ${formatCount(network.buses.length, "bus", "buses")}`],
    [
      "Lower bound",
      `${floorPerHour(lowerBound)}, ${certified ? "certified" : "the solver's estimate, not certified"}`,
    ],
  ];
  if (upperBound !== null) {
    const target = targetGapPercent === null ? "" : ` (target ${targetGapPercent}%)`;
    facts.push(["Upper bound", `${perHour(upperBound)}, an AC dispatch that passed the check`]);
    facts.push(["Gap", `${formatGap(gapPercent)}${target}`]);
  }
  if (typeof certificateBound === "number")
    facts.push(["Certificate", `proves ${floorPerHour(certificateBound)}`]);
  if (rankOne) facts.push(["Rank one", describeRank(rankOne)]);
  facts.push(["Relaxation", choiceName(result)], ["Size", describeSize(result.size)]);
  if (!result.dense) facts.push(["Dense hierarchy", describeSize(result.denseSize)]);
  const dispatch = (solution ? pricedTables(solution, true) : []).map((priced) => ({
    ...priced,
    shownIn: priced.shownIn.filter((medium) => medium === "html"),
  }));
  return {
    headline: headline(result),
    facts,
    tables: [stepTable(steps), ...(rankOne ? [rankTable(rankOne)] : []), ...dispatch],
    notes: advice(result),
  };
}

/** Rounded down, so that what is printed is still a lower bound. */
export function floorPerHour(cost: number | null): string {
  return perHour(cost === null ? null : Math.floor(100 * cost) / 100);
}

/** A small gap keeps its first two digits, down to what a solver can tell. */
export function formatGap(gap: number | null): string {
  return formatPercent(gap, gap ? Math.min(7, Math.max(3, 1 - Math.floor(Math.log10(gap)))) : 3);
}

export function perHour(cost: number | null): string {
  return `${formatMoney(cost)}/h`;
}

function headline({ lowerBound, upperBound, gapPercent, certified }: BoundResult): string {
  if (upperBound !== null) {
    return `The cheapest AC dispatch costs between ${floorPerHour(lowerBound)} and ${perHour(upperBound)}: a gap of ${formatGap(gapPercent)}.`;
  }
  return `${certified ? "No" : "By the solver's estimate, no"} AC dispatch costs less than ${floorPerHour(lowerBound)}.`;
}

function describeSize({ variables, constraints, cones }: BoundResult["denseSize"]): string {
  const count = (value: number | null, noun: string): string => {
    if (value === null) return `over 1e308 ${noun}s`;
    return value < 1e12 ? formatCount(value, noun) : `${value.toExponential(1)} ${noun}s`;
  };
  return `${count(variables, "variable")}, ${count(constraints, "constraint")}, ${count(cones, "cone")}`;
}

function describeRank({ distance, inventedMva, buses }: RankOneDistance): string {
  const ratio = `eigenvalue ratio ${distance.toExponential(1)}`;
  if (buses.length === 0) return `reached (${ratio})`;
  const worst = buses.slice(0, 3).map(({ id }) => id);
  const where =
    buses.length > worst.length ? `${buses.length} buses, led by` : buses.length > 1 ? "buses" : "bus";
  return `${ratio}; ${formatNumber(inventedMva, 2)} MVA of invented losses, at ${where} ${listed(worst)}`;
}

function rankTable({ buses }: RankOneDistance): Table {
  return table({
    title: "Distance from rank one",
    file: "rank-one",
    rows: buses,
    shownIn: ["html"],
    rank: { label: "worst", score: ({ inventedMva }) => inventedMva },
    columns: [
      { name: "bus", title: "Bus", value: ({ id }) => id },
      { name: "distance", title: "Eigenvalue ratio", digits: 7, value: ({ distance }) => distance },
      {
        name: "invented_mva",
        title: "Invented loss",
        unit: "MVA",
        digits: 2,
        value: (bus) => bus.inventedMva,
      },
    ],
  });
}

function stepTable(steps: readonly BoundStep[]): Table {
  return table({
    title: "Steps",
    file: "bounds",
    rows: steps,
    shownIn: steps.length > 1 ? undefined : [],
    terminalRows: steps.length,
    columns: [
      { name: "step", title: "Step", value: ({ label }) => label },
      { name: "status", title: "Status", value: ({ status }) => status },
      {
        name: "lower_bound_usd_per_h",
        title: "Lower bound",
        unit: "$/h",
        digits: 3,
        value: (step) => step.lowerBound,
      },
      { name: "gap_percent", title: "Gap", unit: "%", digits: 4, value: (step) => step.gapPercent },
      { name: "variables", title: "Variables", digits: 0, value: ({ size }) => size.variables },
      {
        name: "constraints",
        title: "Constraints",
        digits: 0,
        detail: true,
        value: ({ size }) => size.constraints,
      },
      { name: "cones", title: "Cones", digits: 0, detail: true, value: ({ size }) => size.cones },
      { name: "iterations", title: "Iterations", digits: 0, detail: true, value: (step) => step.iterations },
      { name: "seconds", title: "Time", unit: "s", digits: 2, value: (step) => step.seconds },
    ],
  });
}

function advice({ status, method, level, gapPercent, targetGapPercent }: BoundResult): string[] {
  const first = status === "optimal" && method === "soc" && level === 1 && targetGapPercent === null;
  return first && (gapPercent ?? 0) > 0.1
    ? ["For a tighter bound, try --method sdp or --target-gap 0.1."]
    : [];
}

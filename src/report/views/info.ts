import type { MarketInfo } from "../../market/inspect.js";
import type { NetworkInfo } from "../../opf/inspect.js";
import type { PolynomialInfo } from "../../polynomial/methods/problem/inspect.js";
import { formatCount, formatNumber } from "../format.js";
import type { View } from "../view.js";

export type Info = NetworkInfo | MarketInfo | PolynomialInfo;

type Fact = [label: string, text: string];

export function viewInfo(info: Info): View {
  const { problems } = info;
  const summary =
    info.kind === "network"
      ? viewNetwork(info)
      : info.kind === "polynomial"
        ? viewProblem(info)
        : viewMarket(info);
  const verdict =
    problems.length === 0
      ? "Nothing looks wrong."
      : `${formatCount(problems.length, "thing looks", "things look")} wrong.`;
  return { ...summary, headline: `${summary.headline} ${verdict}`, notes: problems };
}

/** "12.5 MW" or "10 to 20 MW". Distribution feeders need the kilowatts. */
function power(values: readonly (number | null)[], unit: string = "MW"): string {
  const known = values.filter((value) => value !== null).sort((a, b) => a - b);
  if (known.length < values.length) return "no limit";
  const ends = [known[0], known[known.length - 1]].map((value) =>
    formatNumber(value, Math.abs(value) < 100 ? 3 : 1),
  );
  return `${[...new Set(ends)].join(" to ")} ${unit}`;
}

function viewProblem({ name, sense, variables, degree, inequalities, equalities }: PolynomialInfo): View {
  return {
    headline: `${name} is a polynomial problem of degree ${degree} in ${formatCount(variables, "variable")}.`,
    facts: [
      ["Sense", sense],
      ["Inequalities", formatNumber(inequalities, 0)],
      ["Equalities", formatNumber(equalities, 0)],
    ],
  };
}

function viewNetwork(info: NetworkInfo): View {
  const count = (label: string, part: keyof NetworkInfo["inService"]): Fact => {
    const out = info[part] - info.inService[part];
    return [
      label,
      `${formatNumber(info[part], 0)}${out > 0 ? ` (${formatNumber(out, 0)} out of service)` : ""}`,
    ];
  };
  return {
    headline: `${info.name} is a network of ${formatCount(info.buses, "bus", "buses")}.`,
    facts: [
      count("Buses", "buses"),
      count("Generators", "generators"),
      count("Branches", "branches"),
      ...(info.dcLines > 0 ? [count("DC lines", "dcLines")] : []),
      ["Islands", formatNumber(info.islands, 0)],
      ["Load", `${power([info.loadMw])}, ${power([info.loadMvar], "MVAr")}`],
      ["Capacity", power([info.capacityMw])],
      ["Base", `${Number(info.baseMva.toPrecision(8))} MVA`],
    ],
  };
}

function viewMarket(info: MarketInfo): View {
  const { network } = info;
  const facts: Fact[] = [
    ["Sellers", formatNumber(info.sellers, 0)],
    ["Buyers", formatNumber(info.buyers, 0)],
    ["Fixed demand", info.demandMw.some((mw) => mw !== 0) ? power(info.demandMw) : "none"],
    ["Capacity", power(info.capacityMw)],
    ["Stores", formatNumber(info.stores, 0)],
    ["Period", `${info.periodMinutes} minutes`],
    ["Reserve zones", formatNumber(info.reserveZones, 0)],
    [
      "Network",
      network
        ? `${formatCount(network.buses, "bus", "buses")}, ${formatCount(network.branches, "branch", "branches")}`
        : "none",
    ],
  ];
  return {
    headline: `${info.name} is a market of ${formatCount(info.units, "unit")} over ${formatCount(info.periods, "period")}.`,
    facts,
  };
}

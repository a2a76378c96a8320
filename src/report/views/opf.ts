import { sumOf } from "../../core/sum.js";
import type { Network } from "../../network/network.js";
import type { OpfResult } from "../../opf/opf.js";
import type { BindingLimit } from "../../opf/results/limits.js";
import type {
  DispatchTables,
  PricedBranch,
  PricedBus,
  PricedDcLine,
  PricedGenerator,
} from "../../opf/results/priced.js";
import { formatCount, formatMoney, formatNumber } from "../format.js";
import { table, type Column, type Table, type View } from "../view.js";
import { contingencyFacts, islandingTables, limitPriceTable } from "./limit-tables.js";
import {
  branchTable,
  dcLineTables,
  details,
  figure,
  generatorTable,
  rangeOverBuses,
  voltageColumns,
} from "./network-tables.js";

const DISPATCH_NAMES = { ac: "AC dispatch", dc: "DC dispatch", soc: "dispatch of the SOC relaxation" };

export function viewOpf(result: OpfResult, network: Network): View {
  const { model, buses, generators } = result;
  const reactive = model !== "dc";
  const hasLosses = !reactive && Math.abs(result.lossMw ?? 0) > 0;
  const { limitPrices, penaltyCost, contingencies } = result;
  const isSecured = contingencies !== undefined || penaltyCost !== undefined;
  const generation = `${formatNumber(sumOf(generators, ({ pMw }) => pMw))} MW`;
  return {
    headline: `The ${DISPATCH_NAMES[model]} costs ${formatMoney(result.cost)}/h.`,
    facts: [
      ["Network", `${network.name}, ${formatCount(buses.length, "bus", "buses")}`],
      ["Prices", rangeOverBuses(buses, ({ lmp }) => lmp, 2, "$/MWh")],
      [
        "Generation",
        reactive || hasLosses
          ? `${generation}, with ${formatNumber(result.lossMw)} MW of losses`
          : generation,
      ],
      ...contingencyFacts(contingencies),
      ...(penaltyCost === undefined
        ? []
        : [["Overload penalties", `${formatMoney(penaltyCost)}/h`] as const]),
      ["Largest violation", `${result.maxViolation?.toExponential(1)} per unit`],
    ],
    tables: [
      ...(limitPrices
        ? [limitPriceTable(limitPrices, 1, { file: "limit-prices", shownIn: isSecured ? undefined : [] })]
        : []),
      ...pricedTables(result, reactive, reactive || hasLosses),
      ...islandingTables(contingencies),
    ],
    notes: [caveat(result, hasLosses)],
  };
}

export function pricedTables(
  { buses, generators, branches, dcLines, limits }: Omit<DispatchTables, "lossMw">,
  reactive: boolean,
  hasLosses: boolean = reactive,
): Table[] {
  return [
    priceTable(buses, reactive, hasLosses),
    limitTable(limits),
    generatorTable(generators, reactive, [
      figure<PricedGenerator>("pLimitPrice", "p_limit_price_usd_per_mwh", "Limit price", "$/MWh"),
      ...details([
        figure<PricedGenerator>("qLimitPrice", "q_limit_price_usd_per_mvarh", "Q limit price", "$/MVArh"),
      ]),
    ]),
    branchTable(branches, reactive, [
      figure<PricedBranch>("shadowPrice", "shadow_price_usd_per_mvah", "Shadow price", "$/MVAh"),
      ...details([
        figure<PricedBranch>("angleLimitPrice", "angle_limit_price_usd_per_deg_h", "Angle price", "$/deg/h"),
      ]),
    ]),
    ...dcLineTables(dcLines, [
      figure<PricedDcLine>("pLimitPrice", "p_limit_price_usd_per_mwh", "Limit price", "$/MWh"),
    ]),
  ];
}

function priceTable(buses: readonly PricedBus[], reactive: boolean, hasLosses: boolean): Table {
  const real = (field: "lmp" | "energy" | "congestion" | "loss", title: string): Column<PricedBus> =>
    figure<PricedBus>(field, `${field}_usd_per_mwh`, title, "$/MWh");
  return table({
    title: "Buses",
    file: "buses",
    rows: buses,
    rank: {
      label: "furthest from the energy price",
      score: ({ lmp, energy }) => Math.abs((lmp ?? 0) - (energy ?? 0)),
    },
    columns: [
      ...voltageColumns,
      real("lmp", "Price"),
      real("energy", "Energy"),
      real("congestion", "Congestion"),
      ...details([real("loss", "Loss")], !hasLosses),
      ...details(
        [figure<PricedBus>("lmpReactive", "lmp_reactive_usd_per_mvarh", "Reactive", "$/MVArh")],
        !reactive,
      ),
      ...details([
        figure<PricedBus>(
          "congestionReactive",
          "congestion_reactive_usd_per_mvarh",
          "Q congestion",
          "$/MVArh",
        ),
        figure<PricedBus>("lossReactive", "loss_reactive_usd_per_mvarh", "Q loss", "$/MVArh"),
      ]),
    ],
  });
}

function limitTable(limits: readonly BindingLimit[]): Table {
  return table({
    title: "Binding limits",
    file: "limits",
    // Emergency ratings have the table of the network's limits.
    rows: limits.filter(({ kind }) => kind !== "emergencyRating"),
    columns: [
      { name: "description", title: "Limit", value: ({ description }) => description },
      { name: "limit", title: "At", digits: 3, value: ({ limit }) => limit },
      { name: "unit", title: "Unit", value: ({ unit }) => unit },
      figure<BindingLimit>("shadowPrice", "shadow_price_usd_per_unit_h", "Shadow price", "$/h per unit"),
    ],
  });
}

function caveat({ model, acViolation }: OpfResult, hasLosses: boolean): string {
  if (model === "ac")
    return "This is a local optimum. gridcone bound proves how far from the best it can be.";
  if (model === "dc")
    return `The DC model has no ${hasLosses ? "" : "losses, "}reactive power or voltage limits.`;
  return acViolation !== null && acViolation < 1e-5
    ? "The relaxation is exact here: this dispatch also meets the AC equations, and none is cheaper."
    : `The relaxation is not exact here: this point misses the AC equations by ${acViolation?.toPrecision(2)} per unit, and cannot be run as it is.`;
}

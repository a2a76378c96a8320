import { createMarket } from "../../src/index.js";
import { constant, term } from "../../src/solver/expression.js";
import { openLinear } from "../../src/solver/highs/linear.js";
import { solveMixedInteger } from "../../src/solver/highs/mixed-integer.js";
import { Model } from "../../src/solver/model.js";
import { Run } from "../../src/core/run.js";
import { addExplicitNetwork, awkwardNetwork, liveRows } from "./dc-oracle.js";
import { randomStream } from "./random.js";

/** Two periods on an awkward network, with every kind of limit, hard or soft. Figures are whole, so ties are common. */
export function secureMarketInput(seed: number) {
  const random = randomStream(seed + 1);
  const whole = (low, high) => 5 * Math.round((low + (high - low) * random()) / 5);
  const both = (low, high) => [whole(low, high), whole(low, high)];
  const maybe = (value, otherwise?) => (random() < 0.5 ? value : otherwise);
  const plain = awkwardNetwork(seed);
  const buses = plain.buses.map((bus) => ({ ...bus, shuntMw: 5 * bus.shuntMw }));
  const branches = plain.branches.map((branch) => ({
    ...branch,
    ratingMva: 5 * Math.round(branch.ratingMva / 5),
  }));
  const units = [
    ...[1, 3, 7].map((bus) => ({
      name: `base ${bus}`,
      bus,
      minMw: whole(0, 40),
      maxMw: 200,
      marginalCost: whole(10, 30),
      noLoadCost: whole(50, 900),
    })),
    ...buses.map(({ id }) => ({
      name: `peak ${id}`,
      bus: id,
      minMw: 0,
      maxMw: 80,
      marginalCost: whole(35, 90),
      noLoadCost: 0,
    })),
  ];
  return {
    network: { ...plain, buses, branches },
    units,
    loads: buses.map(({ id }) => ({ bus: id, mw: both(10, 60) })),
    contingencies: {
      outages: maybe("all", [1, 3, 8, 9]),
      penalty: maybe(whole(5, 20)),
      charge: maybe("each", "worst"),
    },
    branchLimits: [
      { branch: 1, ratingMw: both(15, 50), emergencyMw: both(20, 60), penalty: maybe(both(5, 30)) },
      { branch: 2, available: [true, random() < 0.5] },
      { branch: 8, ratingMw: 20, emergencyMw: maybe(15, 20), penalty: maybe(5) },
    ],
    dcLineLimits: [{ dcLine: 1, minMw: both(-30, 0), maxMw: both(0, 30) }],
    interfaces: [
      {
        name: "cut",
        branches: [{ branch: 3 }, { branch: 6, weight: -0.5 }],
        minMw: -25,
        maxMw: both(10, 40),
        penalty: maybe(15),
      },
    ],
    outputLimits: [
      {
        name: "pair",
        units: [{ unit: "base 1" }, { unit: "base 3", weight: 0.5 }],
        maxMw: both(50, 150),
        penalty: maybe(10),
      },
      { name: "floor", units: [{ unit: "peak 4" }], minMw: [null, whole(0, 20)] },
    ],
  };
}

export const secureMarket = (seed: number) => createMarket(secureMarketInput(seed));

/**
 * The least cost of such a market, with a copy of the network for every outage. `on` fixes the commitment, or frees
 * it to be a share. `more` adds demand at a bus in a period.
 */
export async function explicitCost(
  input,
  on?: number[][] | "relaxed",
  more?: { t: number; bus: number; mw: number },
) {
  const { network, contingencies, branchLimits, dcLineLimits, interfaces, outputLimits } = input;
  const model = new Model();
  for (const t of [0, 1]) {
    const at = (value, open = Infinity) => (Array.isArray(value) ? value[t] : value) ?? open;
    const supply = input.loads.map(({ bus, mw }) =>
      constant(-mw[t] - (more?.t === t && more.bus === bus ? more.mw : 0)),
    );
    const outputs = input.units.map(({ bus, minMw, maxMw, marginalCost, noLoadCost }, k) => {
      const flag = Array.isArray(on)
        ? constant(on[k][t])
        : term(on ? model.addVariable(0, 1) : model.addInteger(0, 1));
      const mw = term(model.addVariable(0, maxMw));
      model.addNonnegative(flag.times(maxMw).add(mw, -1));
      model.addNonnegative(mw.times(1).add(flag, -minMw));
      model.addCost(mw.times(marginalCost).add(flag, noLoadCost));
      supply[bus - 1].add(mw);
      return mw;
    });
    for (const { units, minMw, maxMw, penalty } of outputLimits) {
      const total = constant(0);
      for (const { unit, weight } of units)
        total.add(outputs[input.units.findIndex(({ name }) => name === unit)], weight);
      const over = term(model.addVariable(0, penalty ? Infinity : 0));
      model.addCost(over.times(penalty ?? 0));
      if (at(maxMw) < Infinity) model.addNonnegative(constant(at(maxMw)).add(total, -1).add(over));
      if (at(minMw) < Infinity) model.addNonnegative(constant(-at(minMw)).add(total).add(over));
    }
    const own = (k) => branchLimits.find(({ branch }) => branch === k + 1) ?? {};
    const rating = (k) => at(own(k).ratingMw, network.branches[k].ratingMva);
    addExplicitNetwork(model, network, supply, {
      rows: liveRows(network).filter((k) => at(own(k).available)),
      outages:
        contingencies.outages === "all" ? liveRows(network) : contingencies.outages.map((row) => row - 1),
      rating,
      penalty: (k) => at(own(k).penalty),
      emergency: (k) => at(own(k).emergencyMw, network.branches[k].extras?.RATE_C ?? rating(k)),
      outagePenalty: at(contingencies.penalty),
      isWorst: contingencies.charge === "worst",
      dcLimits: () => [at(dcLineLimits[0].minMw), at(dcLineLimits[0].maxMw)],
      interfaces: interfaces.map(({ branches, minMw, maxMw, penalty }) => ({
        weights: network.branches.map((_, k) =>
          branches.reduce((sum, { branch, weight = 1 }) => (branch === k + 1 ? weight : sum), 0),
        ),
        minMw,
        maxMw: at(maxMw),
        penalty: at(penalty),
      })),
    });
  }
  if (!on)
    return (
      (await solveMixedInteger(model.compile(), { run: new Run(), gap: 0, isSmall: true })).solution
        ?.objective ?? Infinity
    );
  const solver = await openLinear(model.compile());
  const { status, objective } = solver.solve();
  solver.dispose();
  return status === "optimal" ? objective : Infinity;
}

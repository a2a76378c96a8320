import { Matrix, solve } from "ml-matrix";
import { createNetwork } from "../../src/index.js";
import { addConvexCost } from "../../src/opf/dispatch/cost.js";
import { constant, term } from "../../src/solver/expression.js";
import { randomStream } from "./random.js";

/**
 * A small network of two islands and a DC line, with a spur, parallel branches, a phase shifter, a branch without
 * reactance, one of negative reactance and one out of service. A dear generator at each bus keeps it feasible.
 */
export function awkwardNetwork(seed: number) {
  const random = randomStream(seed);
  const between = (low, high) => low + (high - low) * random();
  const branch = (a, b, more = {}) => {
    const ratingMva = random() < 0.8 ? between(25, 90) : null;
    return {
      ...(random() < 0.5 ? { from: a, to: b } : { from: b, to: a }),
      resistance: between(0.005, 0.04),
      reactance: between(0.08, 0.25),
      tap: random() < 0.3 ? between(0.95, 1.05) : 1,
      ratingMva,
      ...(ratingMva && random() < 0.6 && { extras: { RATE_C: ratingMva * between(0.9, 1.4) } }),
      ...more,
    };
  };
  const ids = [1, 2, 3, 4, 5, 6, 7, 8, 9];
  return createNetwork({
    buses: ids.map((id) => ({ id, loadMw: between(10, 60), shuntMw: random() < 0.2 ? 1 : 0 })),
    generators: [
      ...[1, 3, 7].map((bus) => ({ bus, pMaxMw: 300, cost: between(10, 30) })),
      ...ids.map((bus) => ({ bus, pMaxMw: 80, cost: between(35, 90) })),
    ],
    branches: [
      branch(1, 2),
      branch(1, 2),
      branch(2, 3, { shiftDeg: between(-1, 1) }),
      branch(3, 4, random() < 0.5 ? { reactance: 0 } : {}),
      branch(4, 5, random() < 0.5 ? { reactance: -0.03 } : {}),
      branch(5, 1, { angleMinDeg: between(-9, -3), angleMaxDeg: between(3, 9) }),
      branch(2, 4, { inService: random() < 0.7 }),
      branch(5, 6),
      branch(7, 8),
      branch(8, 9),
      branch(9, 7),
    ],
    dcLines: [{ from: 3, to: 8, pMinMw: -20, pMaxMw: 25, lossFraction: random() < 0.5 ? 0.02 : 0 }],
  });
}

export const liveRows = (network) =>
  [...network.branches.keys()].filter((k) => network.branches[k].inService);

/** By bus id, the least id that these branches join it to. */
export function components(network, rows: number[]) {
  const least = new Map<number, number>(network.buses.map(({ id }) => [id, id]));
  for (let pass = 0; pass < least.size; pass++) {
    for (const { from, to } of rows.map((k) => network.branches[k])) {
      const id = Math.min(least.get(from)!, least.get(to)!);
      least.set(from, id).set(to, id);
    }
  }
  return least;
}

export function islandsBuses(network, lost: number, rows = liveRows(network)) {
  const least = components(
    network,
    rows.filter((k) => k !== lost),
  );
  return least.get(network.branches[lost].from) !== least.get(network.branches[lost].to);
}

/** By row, the flows over these branches, from one dense system. The `references` take up the balance. */
export function denseFlows(network, rows: number[], injections: number[], references: number[]) {
  const count = network.buses.length;
  const at = (id) => network.buses.findIndex((bus) => bus.id === id);
  const matrix = Matrix.zeros(count + rows.length, count + rows.length);
  const right = [...injections];
  rows.forEach((row, k) => {
    const { from, to, reactance, tap, shiftDeg } = network.branches[row];
    matrix.set(at(from), count + k, 1).set(at(to), count + k, -1);
    matrix
      .set(count + k, at(from), 1)
      .set(count + k, at(to), -1)
      .set(count + k, count + k, -reactance * tap);
    right.push((network.baseMva * shiftDeg * Math.PI) / 180);
  });
  for (const bus of references.map(at)) {
    matrix.setRow(
      bus,
      right.map((_, j) => Number(j === bus)),
    );
    right[bus] = 0;
  }
  const x = solve(matrix, Matrix.columnVector(right)).to1DArray();
  return network.branches.map((_, row) => (rows.includes(row) ? x[count + rows.indexOf(row)] : 0));
}

/**
 * States a DC network in full, with no factors: a copy of its equations for the intact state and for every outage.
 * `supply` holds each bus's supply less its load, in MW. The limits are functions of a branch's row.
 */
export function addExplicitNetwork(model, network, supply, rules) {
  const { branches, buses, baseMva } = network;
  const { rows = liveRows(network), outages = [], interfaces = [], isWorst = false } = rules;
  const { rating = (k) => branches[k].ratingMva, penalty = () => Infinity } = rules;
  const at = (id) => buses.findIndex((bus) => bus.id === id);
  const net = supply.map((mw, i) => mw.times(1).addConstant(-buses[i].shuntMw));
  network.dcLines.forEach((line, k) => {
    const sent = model.addVariable(...(rules.dcLimits?.(k) ?? [line.pMinMw, line.pMaxMw]));
    if (line.cost) addConvexCost(model, { curve: line.cost, output: term(sent), owner: "a DC line" });
    net[at(line.from)].addTerm(sent, -1);
    net[at(line.to)].addTerm(sent, 1 - line.lossFraction).addConstant(-line.lossMw);
  });
  const worst = new Map();
  const limit = (amount, least, most, cost, shared?) => {
    const isNew = !worst.has(shared);
    const overload = cost === Infinity ? constant(0) : isNew ? term(model.addVariable(0)) : worst.get(shared);
    if (cost < Infinity && isNew) model.addCost(overload.times(cost));
    if (cost < Infinity && shared !== undefined) worst.set(shared, overload);
    if (most < Infinity) model.addNonnegative(constant(most).add(amount, -1).add(overload));
    if (least > -Infinity) model.addNonnegative(constant(-least).add(amount).add(overload));
  };
  for (const lost of [-1, ...outages.filter((k) => rows.includes(k) && !islandsBuses(network, k, rows))]) {
    const angles = buses.map(() => model.addVariable());
    const left = net.map((mw) => mw.times(1));
    const flows = branches.map(() => constant(0));
    for (const k of rows.filter((row) => row !== lost)) {
      const { from, to, reactance, tap, shiftDeg, angleMinDeg, angleMaxDeg } = branches[k];
      const inMw = (degrees) => (baseMva * degrees * Math.PI) / 180;
      const drop = term(angles[at(from)]).addTerm(angles[at(to)], -1);
      flows[k] = term(model.addVariable());
      model.addZero(
        flows[k]
          .times(reactance * tap)
          .add(drop, -1)
          .addConstant(inMw(shiftDeg)),
      );
      left[at(from)].add(flows[k], -1);
      left[at(to)].add(flows[k]);
      if (lost < 0) limit(drop, inMw(angleMinDeg), inMw(angleMaxDeg), Infinity);
      const most = lost < 0 ? rating(k) : rules.emergency(k);
      const cost = lost < 0 || (isWorst && penalty(k) < Infinity) ? penalty(k) : rules.outagePenalty;
      limit(flows[k], -most, most, cost, isWorst ? k : undefined);
    }
    for (const mw of left) model.addZero(mw);
    for (const { weights, minMw, maxMw, penalty } of lost < 0 ? interfaces : []) {
      limit(
        weights.reduce((sum, weight, k) => sum.add(flows[k], weight), constant(0)),
        minMw,
        maxMw,
        penalty,
      );
    }
  }
}

import { createNetwork } from "../../src/index.js";
import { toGrid } from "../../src/network/grid.js";
import { acFlows } from "../../src/opf/solution/operating-point.js";
import { randomStream } from "./random.js";

/**
 * A random network with taps, phase shifters and parallel branches, whose loads and limits are fitted to random
 * voltages, so that these are an exact operating point. It has generator, load and passive buses.
 */
export function operatedNetwork(seed: number, count: number) {
  const random = randomStream(seed);
  const between = (low: number, high: number) => low + (high - low) * random();
  const sometimes = (value: number, otherwise = 0) => (random() < 0.4 ? value : otherwise);
  const ids = [...Array(count).keys()];
  const vm = Float64Array.from(ids, () => between(0.95, 1.05));
  const va = Float64Array.from(ids, () => between(-0.1, 0.1));
  const ends = ids.slice(1).map((id) => [id, Math.floor(id * random())]);
  const extra = [ends[0], ends[1].toReversed(), [0, count - 1], [1, count - 1]];
  const lines = [...ends, ...extra].map(([from, to]) => ({
    from,
    to,
    resistance: sometimes(0, between(0, 0.05)),
    reactance: 10 ** between(-2, -0.5),
    charging: sometimes(between(0, 0.2)),
    tap: sometimes(between(0.9, 1.1), 1),
    shiftDeg: sometimes(between(-10, 10)),
  }));
  const flows = acFlows(toGrid(createNetwork({ buses: ids.map((id) => ({ id })), branches: lines })), {
    vm,
    va,
  });
  const [p, q] = [ids.map(() => 0), ids.map(() => 0)];
  const branches = lines.map((line, k) => {
    p[line.from] += 100 * flows.pFrom[k];
    q[line.from] += 100 * flows.qFrom[k];
    p[line.to] += 100 * flows.pTo[k];
    q[line.to] += 100 * flows.qTo[k];
    const most = Math.max(Math.hypot(flows.pFrom[k], flows.qFrom[k]), Math.hypot(flows.pTo[k], flows.qTo[k]));
    const angle = ((va[line.from] - va[line.to]) * 180) / Math.PI;
    const angles = { angleMinDeg: angle - sometimes(0, 20), angleMaxDeg: angle + between(1, 10) };
    return {
      ...line,
      ratingMva: random() < 0.7 ? 100 * most * sometimes(1, 1.2) : null,
      ...(random() < 0.5 && angles),
    };
  });
  const kinds = ids.map((id) => (id === 0 ? 0 : Math.floor(3 * random())));
  const buses = ids.map((id) => ({
    id,
    vmMin: sometimes(vm[id], 0.9),
    vmMax: sometimes(vm[id], 1.1),
    ...[
      { loadMw: 10 },
      { loadMw: -p[id], loadMvar: -q[id] },
      { shuntMw: -p[id] / vm[id] ** 2, shuntMvar: q[id] / vm[id] ** 2 },
    ][kinds[id]],
  }));
  const sources = ids.filter((id) => kinds[id] === 0);
  const generators = sources.map((bus) => ({
    bus,
    pMinMw: p[bus] + 10 - sometimes(0, 50),
    pMaxMw: p[bus] + 60,
    qMinMvar: random() < 0.3 ? null : q[bus] - 30,
    qMaxMvar: q[bus] + sometimes(0, 30),
    cost: { linear: between(10, 40), quadratic: sometimes(0.02) },
  }));
  const [pg, qg] = [sources.map((bus) => (p[bus] + 10) / 100), sources.map((bus) => q[bus] / 100)];
  const cost = generators.reduce(
    (sum, { cost }, k) => sum + 100 * pg[k] * (cost.linear + 100 * pg[k] * cost.quadratic),
    0,
  );
  return { network: createNetwork({ buses, generators, branches }), vm, va, pg, qg, flows, cost };
}

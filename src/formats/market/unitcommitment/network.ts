import type { MarketInputByPeriod } from "../../../market/model/input.js";
import type { BranchLimitInput } from "../../../market/model/limits.js";
import { createNetwork } from "../../../network/create.js";
import type { ContingenciesInput } from "../../../network/dc/contingencies.js";
import type { BranchInput, BusInput } from "../../../network/input.js";
import { brief, unlessEmpty } from "../../../market/model/brief.js";
import { type Buses, splitRatings } from "../peer/network.js";
import type { Value } from "../peer/value.js";
import { hourly } from "./rates.js";

const FLOW_PENALTY = 5000;

/** The network with its loads and limits. Without lines, UnitCommitment.jl balances all buses together. */
export function readNetwork(root: Value, buses: Buses): Partial<MarketInputByPeriod> {
  const { file } = root;
  const records = root.get("Transmission lines").records();
  const contingencies = contingenciesOf(root, new Map(records.map((line) => [line.name, line])));
  if (records.length === 0 && buses.records.length > 1) return { demand: brief(buses.totalMw()) };
  const lines = records.map((line) => branchOf(line, buses));
  const own = buses.records.map((bus, k) =>
    file.from<BusInput>(
      bus,
      {},
      { id: buses.idOf(bus, bus.name), name: bus.name, type: k === 0 ? "reference" : "pq" },
    ),
  );
  const input = { buses: file.from(root.get("Buses"), {}, own), branches: lines.map(({ branch }) => branch) };
  return {
    network: file.validated(input, createNetwork),
    loads: buses.loads(),
    branchLimits: unlessEmpty(lines.flatMap(({ limits }) => limits)),
    contingencies,
  };
}

function branchOf(line: Value, buses: Buses): { branch: BranchInput; limits: BranchLimitInput[] } {
  const keys = { from: "Source bus", to: "Target bus", reactance: "Susceptance (S)" };
  const { own, limits } = splitRatings(line.name, {
    ratingMw: line.get("Normal flow limit (MW)").series(Infinity, 0),
    emergencyMw: line.get("Emergency flow limit (MW)").series(Infinity, 0),
    penalty: hourly(line.get("Flow limit penalty ($/MW)"), FLOW_PENALTY, 0),
  });
  const susceptance = line.get(keys.reactance).number();
  const branch: BranchInput = {
    name: line.name,
    from: buses.idOf(line.get(keys.from)),
    to: buses.idOf(line.get(keys.to)),
    ...(susceptance === 0 ? { reactance: 1, inService: false } : { reactance: 1 / susceptance }),
    ...own,
  };
  return {
    branch: line.file.from(line, keys, branch),
    limits: limits.map((limit) => line.file.from(line, {}, limit)),
  };
}

function contingenciesOf(root: Value, lines: ReadonlyMap<string, Value>): ContingenciesInput | undefined {
  // A line's worst overload is charged once, so a contingency that repeats another changes nothing.
  const outages = new Map<string, { name: string; branch: string }>();
  for (const record of root.get("Contingencies").records()) {
    const lost = record
      .get("Affected lines")
      .list()
      .map((line) => line.among(lines, "line").name);
    if (lost.length > 1) record.warn("As in UnitCommitment.jl, only the first line is lost in");
    if (record.either("Affected generators", "Affected units").list().length > 0)
      record.warn("The loss of a generator is not modelled, in");
    if (lost.length > 0 && !outages.has(lost[0]))
      outages.set(lost[0], root.file.from(record, {}, { name: record.name, branch: lost[0] }));
  }
  return outages.size === 0 ? undefined : { outages: [...outages.values()], charge: "worst" };
}

import { sumOf } from "../../core/sum.js";
import { finding } from "../../core/wording.js";
import type { Grid } from "../../network/grid.js";
import type { Regulator, Source } from "./regulator.js";

/** What the file holds fixed in a power flow. */
export interface Controls {
  /** From each bus that holds its angle to the generator that balances real power there. */
  readonly slacks: ReadonlyMap<number, number>;
  /** By their own bus. */
  readonly regulators: ReadonlyMap<number, Regulator>;
  /** Warnings of islands that are balanced at a bus that is no reference. */
  readonly substitutes: readonly string[];
  /** A warning of buses for which generators ask different voltages. */
  readonly conflicts: readonly string[];
}

/** What one source asks for. */
interface Request extends Pick<Regulator, "bus" | "target" | "setpoint" | "weight"> {
  readonly source: Source;
}

/** PSS/E's default for a plant's share of the reactive power that a voltage needs. */
const FULL_SHARE = 100;
/** Set points that differ by less, in per unit, differ by a file's rounding. */
const SAME_SETPOINT = 5e-5;
const MOST_SLACK_WARNINGS = 5;

/**
 * As in MATPOWER, generators regulate at PV and reference buses, the last one's set point counts, and every
 * reference bus with a generator is a slack. A converter regulates where no generator does.
 */
export function findControls(grid: Grid): Controls {
  const { slacks, warnings } = findSlacks(grid);
  const byGenerators = generatorRequests(grid, slacks);
  const taken = new Set(byGenerators.map(({ bus }) => bus));
  const requests = [...converterRequests(grid).filter(({ bus }) => !taken.has(bus)), ...byGenerators];
  const plants = new Map<number, Request[]>();
  for (const request of requests) {
    const plant = plants.get(request.bus) ?? [];
    plant.push(request);
    plants.set(request.bus, plant);
  }

  const regulators = new Map<number, Regulator>();
  const asked = new Map<number, number[]>();
  for (const [bus, plant] of plants) {
    const { target, setpoint, weight } = plant[plant.length - 1];
    const sources = plant.map(({ source }) => source);
    const [qMin, qMax] = [sumOf(sources, ({ qMin }) => qMin), sumOf(sources, ({ qMax }) => qMax)];
    regulators.set(bus, { bus, target, setpoint, weight, sources, qMin, qMax });
    if (isFixed(grid, slacks, { bus, qMin, qMax })) continue;
    asked.set(target, [...(asked.get(target) ?? []), ...plant.map((request) => request.setpoint)]);
  }
  for (const [bus, regulator] of regulators) {
    regulators.set(bus, {
      ...regulator,
      setpoint: asked.get(regulator.target)?.at(-1) ?? regulator.setpoint,
    });
  }
  const conflicts = finding(
    "Generators ask for different voltages at one bus, and the last set point holds:",
    [...asked].filter(([, setpoints]) =>
      setpoints.some((each) => Math.abs(each - setpoints[0]) > SAME_SETPOINT),
    ),
    ([target, setpoints]) =>
      `bus ${grid.buses[target].id} (${[...new Set(setpoints)].slice(0, 5).join(", ")} pu)`,
  );
  return { slacks, regulators, substitutes: warnings.slice(0, MOST_SLACK_WARNINGS), conflicts };
}

export function withoutRemoteRegulation(controls: Controls): Controls {
  const regulators = [...controls.regulators].map(
    ([bus, regulator]) => [bus, { ...regulator, target: bus }] as const,
  );
  return { ...controls, regulators: new Map(regulators) };
}

/** Under PSS/E's rules a plant with no range of reactive power does not regulate, unless it is a swing bus. */
export function isFixed(
  { network }: Grid,
  slacks: Controls["slacks"],
  { bus, qMin, qMax }: Pick<Regulator, "bus" | "qMin" | "qMax">,
): boolean {
  return network.powerFlowRules === "psse" && qMin === qMax && !slacks.has(bus);
}

function generatorRequests(grid: Grid, slacks: Controls["slacks"]): Request[] {
  const { network, buses, generators, busIndex, islandOf } = grid;
  return generators.flatMap(({ row, bus, qMin, qMax }, index): Request[] => {
    if (network.buses[buses[bus].row].type === "pq" && !slacks.has(bus)) return [];
    const {
      vmSetpoint,
      regulatedBus = buses[bus].id,
      regulationPercent = FULL_SHARE,
    } = network.generators[row];
    const remote = busIndex.get(regulatedBus) ?? bus;
    // As in PSS/E, a swing bus neither regulates another bus nor is regulated by one.
    const target = slacks.has(bus) || slacks.has(remote) || islandOf[remote] !== islandOf[bus] ? bus : remote;
    const source = { field: "qg", index, qMin, qMax } as const;
    return [{ bus, target, setpoint: usable(vmSetpoint), weight: regulationPercent / FULL_SHARE, source }];
  });
}

function converterRequests({ network, dcLines }: Grid): Request[] {
  return dcLines.flatMap(({ row, from, to, qFromMin, qFromMax, qToMin, qToMax }, index) => {
    const { fromEnd, toEnd } = network.dcLines[row];
    const request = (bus: number, setpoint: number, source: Source): Request[] =>
      source.qMin < source.qMax ? [{ bus, target: bus, setpoint: usable(setpoint), weight: 1, source }] : [];
    return [
      ...request(from, fromEnd.vmSetpoint, { field: "dcQFrom", index, qMin: qFromMin, qMax: qFromMax }),
      ...request(to, toEnd.vmSetpoint, { field: "dcQTo", index, qMin: qToMin, qMax: qToMax }),
    ];
  });
}

function usable(setpoint: number): number {
  return setpoint > 0 ? setpoint : 1;
}

/** An island without a reference that has a generator uses its first PV bus that has one, or else any. */
function findSlacks({ network, buses, generators, islandOf }: Grid): {
  slacks: Map<number, number>;
  warnings: string[];
} {
  const slacks = new Map<number, number>();
  const warnings: string[] = [];
  const served = new Set<number>();
  const byBus = [...generators.keys()].sort((a, b) => generators[a].bus - generators[b].bus);
  for (const type of ["reference", "pv", "pq"]) {
    for (const k of byBus) {
      const { bus } = generators[k];
      if (network.buses[buses[bus].row].type !== type || slacks.has(bus)) continue;
      if (type !== "reference" && served.has(islandOf[bus])) continue;
      if (type !== "reference")
        warnings.push(
          `Bus ${buses[bus].id} balances its island, which has no reference bus with a generator.`,
        );
      slacks.set(bus, k);
      served.add(islandOf[bus]);
    }
  }
  return { slacks, warnings };
}

import type { Bus, Network, Writable } from "../../network/network.js";
import type { Assembly } from "./assembly.js";
import { type Draw, fixedTransfer } from "./dc-lines.js";
import type { Section } from "./layouts.js";
import type { RawLine } from "./record.js";
import { StoredState, groupLeaders } from "./stored-state.js";

/** Equipment whose controls no model here has. */
interface Device {
  /** In the plural. */
  readonly kind: string;
  readonly source: RawLine;
  /** Its terminals; none where it is out of service. */
  readonly buses: readonly Writable<Bus>[];
}

/** A multi-terminal line has at most 12 converters and 20 DC buses and links; this is only a check of sanity. */
const MOST_PARTS = 1000;

/**
 * A solved file shows what such devices take from their buses: it is what is missing from those buses' balances.
 * They are held at that, as fixed transfers between their terminals. In any other file they are left out.
 */
export function addDevices(assembly: Assembly, network: Network): void {
  const devices = [
    ...commutatingCapacitors(assembly),
    ...twoEndedLines(assembly, "VSC DC line", "VSC DC lines"),
    ...multiTerminalLines(assembly),
    ...otherDevices(assembly),
  ];
  const active = devices.filter(({ buses }) => buses.length > 0);
  const isHeld = active.length > 0 && holdAtStoredPower(assembly, active, new StoredState(network));
  const treatment = isHeld
    ? "are held at the power that the file's solved voltages imply"
    : "are not modelled";
  for (const { kind } of active) assembly.note(`${kind} ${treatment}`, true);
}

function holdAtStoredPower(assembly: Assembly, devices: readonly Device[], state: StoredState): boolean {
  const { grid, nodeOf, surplus } = state;
  const terminals = new Map<number, { bus: Writable<Bus>; device: Device }>();
  const links = devices.flatMap((device) => {
    const nodes = device.buses.flatMap((bus) => {
      const position = grid.busIndex.get(bus.id);
      if (position === undefined) return [];
      if (!terminals.has(nodeOf[position])) terminals.set(nodeOf[position], { bus, device });
      return [nodeOf[position]];
    });
    return nodes.map((to) => ({ from: nodes[0], to }));
  });
  if (!state.isSolvedApartFrom(new Set(terminals.keys()))) return false;

  // Devices that share a node cannot be told apart, so they are held together.
  const leaders = groupLeaders(nodeOf.length, links);
  const groups = new Map<number, { device: Device; draws: Draw[] }>();
  for (const [node, { bus, device }] of terminals) {
    const group = groups.get(leaders[node]) ?? { device, draws: [] };
    group.draws.push({ bus, mw: surplus.p[node] * grid.baseMva, mvar: surplus.q[node] * grid.baseMva });
    groups.set(leaders[node], group);
  }
  for (const { device, draws } of groups.values()) addEquivalent(assembly, device, draws);
  return true;
}

/** One terminal becomes a shunt. Several become transfers from the one that takes most, and the first has the loss. */
function addEquivalent(assembly: Assembly, { source }: Device, draws: readonly Draw[]): void {
  const [hub, first, ...others] = draws.toSorted((a, b) => b.mw - a.mw);
  const squared = hub.bus.vm ** 2 || 1;
  if (!first) return assembly.addShunt(hub.bus, hub.mw / squared, -hub.mvar / squared);
  const mw = others.reduce((rest, other) => rest + other.mw, hub.mw);
  assembly.addDcLine(fixedTransfer({ ...hub, mw }, first), source);
  for (const other of others)
    assembly.addDcLine(fixedTransfer({ ...hub, mw: -other.mw, mvar: 0 }, other), source);
}

function terminalsOn(assembly: Assembly, lines: readonly RawLine[]): Writable<Bus>[] {
  return lines.flatMap((line) => assembly.findBus(assembly.record(line, "converter"), "IP") ?? []);
}

/** The lines in service of a section in which each takes three records: its own, and its two converters'. */
function twoEndedLines(assembly: Assembly, section: Section, kind: string): (Device & { ends: RawLine[] })[] {
  const lines = assembly.lines(section);
  return Array.from({ length: Math.ceil(lines.length / 3) }, (_, k) => {
    const [source, ...ends] = lines.slice(3 * k, 3 * k + 3);
    const isOn = assembly.record(source, "dcLine").number("MDC", 1) !== 0;
    return { kind, source, ends, buses: isOn ? terminalsOn(assembly, ends) : [] };
  });
}

/** The two-terminal line is in the network already, but without what its capacitors change. */
function commutatingCapacitors(assembly: Assembly): Device[] {
  return twoEndedLines(assembly, "two-terminal DC line", "The commutating capacitors of DC lines").filter(
    ({ ends }) => ends.some((line) => assembly.record(line, "converter").number("XCAP", 0) !== 0),
  );
}

function multiTerminalLines(assembly: Assembly): Device[] {
  const lines = assembly.lines("multi-terminal DC line");
  const devices: Device[] = [];
  for (let start = 0; start < lines.length;) {
    const source = lines[start++];
    const record = assembly.record(source, "multiTerminal");
    const [converters, buses, links] = ["NCONV", "NDCBS", "NDCLN"].map((field) =>
      record.code(field, 0, 0, MOST_PARTS),
    );
    const ends = record.number("MDC", 1) === 0 ? [] : lines.slice(start, start + converters);
    devices.push({ kind: "Multi-terminal DC lines", source, buses: terminalsOn(assembly, ends) });
    start += converters + buses + links;
  }
  return devices;
}

function otherDevices(assembly: Assembly): Device[] {
  const kinds = [
    ["FACTS devices", "FACTS device", "facts"],
    ["Induction machines", "induction machine", "inductionMachine"],
  ] as const;
  return kinds.flatMap(([kind, section, layout]) =>
    assembly.lines(section).map((source) => {
      const record = assembly.record(source, layout);
      const ends = record.number("STAT", 1) === 0 ? [] : ["I", "J"];
      return { kind, source, buses: ends.flatMap((field) => assembly.findBus(record, field) ?? []) };
    }),
  );
}

import { InputError, type InputPlace } from "../../../core/input-error.js";
import { counted, didYouMean, listed, quote } from "../../../core/wording.js";
import { createNetwork } from "../../../network/create.js";
import type { NetworkInput } from "../../../network/input.js";
import type { Network } from "../../../network/network.js";
import { readingsOf } from "../../text/numbers.js";
import type { Row } from "../../text/row.js";
import type { MarketSource } from "./source.js";

/** The buses that a table names, before there is a network. */
export interface Zones {
  /** Those that have only names count from 1, in the order of the file. */
  readonly buses: readonly { readonly id: number; readonly name?: string; readonly place: InputPlace }[];
  /** Whether each clears by itself where neither a network nor a total demand is given. */
  readonly areSeparate: boolean;
}

function isNumber(cell: string): boolean {
  return Object.values(readingsOf(cell)).some((value) => !Number.isNaN(value));
}

/** The column `bus` holds numbers, or else all its cells are names. */
export function zonesOf(rows: readonly Row[]): {
  zones?: Pick<Zones, "buses">;
  numberOf: (row: Row) => number | undefined;
} {
  const firstRows = new Map(rows.toReversed().map((row) => [row.optionalText("bus"), row]));
  const cells = [...new Set(rows.flatMap((row) => row.optionalText("bus") ?? []))];
  const hasNames = !cells.every(isNumber);
  const ids = new Map<string | undefined, number>();
  const buses = new Map<number, Zones["buses"][number]>();
  const byName = new Map<string, number>();
  for (const cell of cells) {
    const row = firstRows.get(cell) ?? rows[0];
    const id = hasNames ? (byName.get(cell.toLowerCase()) ?? buses.size + 1) : row.number("bus");
    byName.set(cell.toLowerCase(), id);
    ids.set(cell, id);
    if (!buses.has(id)) buses.set(id, { id, name: hasNames ? cell : undefined, place: row.place("bus") });
  }
  return {
    zones: buses.size > 0 ? { buses: [...buses.values()] } : undefined,
    numberOf: (row) => ids.get(row.optionalText("bus")),
  };
}

type Named = { readonly id: number; readonly name?: string };

/** Finds a bus by its name, in any letter case, or else by its number. */
export function busFinder(buses: readonly Named[]): (text: string, place: InputPlace) => number | undefined {
  const byName = new Map<string, number[]>();
  for (const { id, name } of buses) {
    if (name) byName.set(name.toLowerCase(), [...(byName.get(name.toLowerCase()) ?? []), id].slice(0, 2));
  }
  const ids = new Set(buses.map(({ id }) => id));
  return (text, place) => {
    const [id, twin] = byName.get(text.toLowerCase()) ?? [];
    if (twin !== undefined)
      throw new InputError(`the buses ${id} and ${twin} are both named ${quote(text)}`, place);
    return id ?? (ids.has(Number(text)) ? Number(text) : undefined);
  };
}

export function noSuchBus(text: string, buses: readonly Named[], place: InputPlace): InputError {
  const names = buses.flatMap(({ name }) => name || []);
  return new InputError(`there is no bus or zone ${quote(text)}${didYouMean(text, names)}`, place);
}

/** The buses of a market's network, or else its zones. */
export function busesOf({ input, zones }: MarketSource): readonly Named[] {
  return input.network?.buses ?? zones?.buses ?? [];
}

/** The ids that a network gives to the zones that have only names. */
export function idsInNetwork({ buses }: Zones, network: Network): Map<number | undefined, number> {
  const find = busFinder(network.buses);
  const named = buses.flatMap(({ id, name, place }) => {
    if (name === undefined) return [];
    const found = find(name, place);
    if (found === undefined) throw noSuchBus(name, network.buses, place);
    return [[id, found] as const];
  });
  return new Map(named);
}

/** Makes each zone a bus, and each link a DC line. */
export function withZonalNetwork(
  source: MarketSource,
  buses: Zones["buses"],
  dcLines: NetworkInput["dcLines"] = [],
): MarketSource {
  const odd = buses.find(({ id }) => !Number.isSafeInteger(id) || id < 1);
  if (odd) throw new InputError(`a zone's number must be whole and above 0, not ${odd.id}`, odd.place);
  const network = createNetwork({
    name: source.input.name,
    buses: buses.map(({ id, name }) => ({ id, name })),
    generators: [],
    branches: [],
    dcLines,
  });
  const alone = `${described(buses)} each clear alone: give --links or --network to let them trade.`;
  const warnings = [
    ...(source.input.warnings ?? []),
    ...(dcLines.length === 0 && buses.length > 1 ? [alone] : []),
  ];
  return { ...source, input: { ...source.input, network, warnings } };
}

/** Settles what zones mean in a market that has got no network. */
export function settleZones(source: MarketSource): MarketSource {
  const { zones, input } = source;
  if (!zones || input.network || zones.buses.length < 2 || zones.buses[0].name === undefined) return source;
  if (zones.areSeparate && input.demand === undefined) return withZonalNetwork(source, zones.buses);
  const warning = `${described(zones.buses)} clear as one: give --links or --network to limit their trade.`;
  return { ...source, input: { ...input, warnings: [...(input.warnings ?? []), warning] } };
}

function described(buses: readonly Named[]): string {
  return `The ${counted(buses.length, "zone")} ${listed(buses.map(({ id, name }) => (name ? quote(name) : id)))}`;
}

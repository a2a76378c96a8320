import { Fields } from "../../core/fields.js";
import { InputError } from "../../core/input-error.js";
import { sumOf } from "../../core/sum.js";
import { quote } from "../../core/wording.js";
import type { ByPeriod, MarketInputByPeriod, ReserveInput } from "../model/input.js";
import type { ReserveOffer, ReserveZone } from "../model/market.js";
import { lowerProducts, PLAIN_RESERVE, productOf } from "../model/reserves.js";
import type { ReadingContext } from "../resources/shared/reserve-offers.js";

/** A unit or a store, as the zones see it. */
export interface Provider {
  /** Its own, and that of the entry that it is a copy of. */
  readonly names: readonly string[];
  /** Whether a zone may list it for the plain reserve, and whether it holds that where a zone lists nobody. */
  readonly mayHoldPlain: boolean;
  readonly holdsPlain: boolean;
  readonly offers?: Readonly<Record<string, ReserveOffer>>;
}

export interface Reserves {
  readonly zones: ReserveZone[];
  readonly warnings: string[];
  /** The positions of the entries that a provider serves. */
  zonesOf(provider: Provider): number[];
}

/** An entry of `reserves`, and the names of its zone's members, where it has a list. */
interface Entry {
  readonly zone: ReserveZone;
  readonly members?: ReadonlySet<string>;
  readonly isListed?: boolean;
}

export function readReserves(
  { reserves }: MarketInputByPeriod,
  fields: Fields<MarketInputByPeriod>,
  providers: readonly Provider[],
  context: ReadingContext,
): Reserves {
  const stated: Entry[] = [];
  if (Array.isArray(reserves) && typeof reserves[0] !== "number") {
    const byName = new Map(providers.flatMap((provider) => provider.names.map((name) => [name, provider])));
    for (const [k, input] of fields.list<ReserveInput>("reserves").entries())
      stated.push(readEntry(input, `reserves[${k}]`, stated, byName, context));
  } else if (reserves !== undefined) {
    const requirementMw = fields.series("reserves", context.timeline.periods, 0, { least: 0 });
    stated.push({ zone: { name: "system", requirementMw } });
  }
  const entries = stated.map((entry): Entry => {
    const listed = entry.members
      ? entry
      : stated.find(({ zone, members }) => members && zone.name === entry.zone.name);
    return { ...entry, members: listed?.members };
  });
  addBetterProducts(entries, providers, context);
  const warnings = stated.flatMap((_, k) => checkProviders(entries, k, providers, context));
  return {
    zones: entries.map(({ zone }) => zone),
    warnings,
    zonesOf: (provider) => [...entries.keys()].filter((k) => serves(provider, entries[k])),
  };
}

function serves(
  { names, holdsPlain, mayHoldPlain, offers }: Provider,
  { zone, members, isListed }: Entry,
): boolean {
  if (members && !names.some((name) => members.has(name))) return false;
  if (zone.product === undefined) return isListed ? mayHoldPlain : holdsPlain;
  return offers !== undefined && Object.hasOwn(offers, zone.product);
}

function readEntry(
  input: ReserveInput,
  path: string,
  before: readonly Entry[],
  providers: ReadonlyMap<string, Provider>,
  context: ReadingContext,
): Entry {
  const fields = new Fields(input, path, [
    "name",
    "product",
    "requirementMw",
    "penalty",
    "demandCurve",
    "units",
  ]);
  const name = fields.text("name");
  const product = fields.choice(
    "product",
    context.products.map((each) => each.name),
    PLAIN_RESERVE,
  );
  if (before.some(({ zone }) => zone.name === name && productOf(zone) === product))
    fields.fail(
      "name",
      `another zone is named "${name}"${product === PLAIN_RESERVE ? "" : ` and requires ${product}`}`,
    );
  const zone = { name, ...(product !== PLAIN_RESERVE && { product }), ...readDemand(input, fields, context) };
  if (input.units === undefined) return { zone };
  const members = new Set(fields.list<string>("units"));
  for (const member of members) {
    const provider = providers.get(member) ?? fields.fail("units", `no unit is named "${member}"`);
    if (product === PLAIN_RESERVE && !provider.mayHoldPlain && !provider.offers)
      fields.fail("units", `"${member}" is not a seller of weight 1`);
  }
  return { zone, members, isListed: true };
}

function readDemand(
  input: ReserveInput,
  fields: Fields<ReserveInput>,
  { timeline }: ReadingContext,
): Pick<ReserveZone, "requirementMw" | "penalty" | "demandCurve"> {
  const { periods } = timeline;
  if (input.demandCurve === undefined) {
    const requirementMw = fields.series("requirementMw", periods, undefined, { least: 0 });
    const penalty = fields.number("penalty", Infinity, { least: 0, infinite: true });
    return penalty < Infinity ? { requirementMw, penalty } : { requirementMw };
  }
  if (input.requirementMw !== undefined || input.penalty !== undefined)
    fields.fail("demandCurve", "cannot stand beside requirementMw or penalty");
  const demandCurve = fields.list<{ mw: ByPeriod; price: number }>("demandCurve").map((step, k) => {
    const entry = new Fields(step, fields.pathOf(`demandCurve[${k}]`), ["mw", "price"]);
    return {
      mw: entry.series("mw", periods, undefined, { least: 0 }),
      price: entry.number("price", undefined, { least: 0 }),
    };
  });
  return { requirementMw: timeline.series((t) => sumOf(demandCurve, ({ mw }) => mw[t])), demandCurve };
}

/** A better product counts in a zone that does not require it, and so has a price there: it gets an entry of 0 MW. */
function addBetterProducts(
  entries: Entry[],
  providers: readonly Provider[],
  { products, timeline }: ReadingContext,
): void {
  for (const { zone, members } of [...entries]) {
    for (const { name: product } of products) {
      if (!lowerProducts(products, product).includes(productOf(zone))) continue;
      if (entries.some((other) => other.zone.name === zone.name && other.zone.product === product)) continue;
      const entry = { zone: { name: zone.name, product, requirementMw: timeline.series(() => 0) }, members };
      if (providers.some((provider) => serves(provider, entry))) entries.push(entry);
    }
  }
}

/** Refuses a product that must be held where nobody offers it, and warns of one that can only fall short. */
function checkProviders(
  entries: readonly Entry[],
  k: number,
  providers: readonly Provider[],
  { products }: ReadingContext,
): string[] {
  const { zone } = entries[k];
  const counts = ({ zone: other }: Entry): boolean =>
    other.name === zone.name &&
    [productOf(other), ...lowerProducts(products, productOf(other))].includes(productOf(zone));
  const isProvided = entries
    .filter(counts)
    .some((entry) => providers.some((provider) => serves(provider, entry)));
  if (isProvided || zone.requirementMw.every((mw) => mw === 0)) return [];
  const lack = `no unit or store in ${quote(zone.name)} offers ${productOf(zone)}`;
  // A market that cannot meet its plain reserve is infeasible rather than bad input, as it always was.
  if (zone.product !== undefined && zone.penalty === undefined && zone.demandCurve === undefined)
    throw new InputError(`${lack}: give one of them reserveOffers for it`, { field: `reserves[${k}]` });
  return [`The requirement can only fall short, since ${lack}.`];
}

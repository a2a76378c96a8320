import { InputError } from "../../../core/input-error.js";
import { didYouMean, quote } from "../../../core/wording.js";
import type { ReserveInput, ReserveOfferInput } from "../../../market/model/input.js";
import type { NamedTable } from "../../columns/named-table.js";
import { Vocabulary } from "../../columns/vocabulary.js";
import type { Row } from "../../text/row.js";
import type { MarketSource } from "../source/source.js";
import { busFinder, busesOf, noSuchBus } from "../source/zones.js";
import { agreed, byPeriod } from "./by-period.js";
import { BUS_TERM, NAME_SYNONYMS, SIDE_TERM, TIME_TERMS } from "./offer-columns.js";
import { type SideReader, groupRows, openSideTable, singleRows, withTable } from "./side-table.js";
import { sideReader } from "./steps.js";

export const RESERVE_COLUMNS: Vocabulary = new Vocabulary({
  ...TIME_TERMS,
  name: { synonyms: `${NAME_SYNONYMS} generator plant` },
  product: { synonyms: "service reserve_type reserve_product" },
  side: { synonyms: SIDE_TERM.synonyms?.replace("direction ", "") },
  bus: BUS_TERM,
  max_mw: { quantities: ["power"], isNamedByUnit: true, synonyms: "max quantity volume capacity" },
  offline_mw: { quantities: ["power"], synonyms: "offline" },
  price: { quantities: ["price"], isNamedByUnit: true, synonyms: "cost offer_price marginal_cost" },
});

function productOf(row: Row): string {
  return (row.optionalText("product") ?? "reserve").toLowerCase().replace(/[\s-]+/g, "_");
}

/** Adds a table of reserve: a seller's row is a unit's or a store's offer, and a buyer's a requirement. */
export const addReserves: SideReader = (source, table, options) => {
  const named = openSideTable(table, RESERVE_COLUMNS, options);
  named.require("max_mw");
  const { input } = source;
  const sideOf = sideReader();
  const keyOf = (row: Row): string =>
    [sideOf(row), productOf(row), sideOf(row) === "sell" ? row.text("name") : row.optionalText("bus")].join(
      "\n",
    );
  const groups = groupRows(named, input, keyOf).map((periods) => ({ periods, row: periods.flat()[0] }));
  const [sold, bought] = (["sell", "buy"] as const).map((side) =>
    groups.filter(({ row }) => sideOf(row) === side),
  );

  const names = new Set([...input.units, ...(input.storage ?? [])].map((holder) => holder?.name));
  const offers = new Map<string, Record<string, ReserveOfferInput>>();
  for (const { periods, row } of sold) {
    const name = row.text("name");
    if (!names.has(name))
      throw row.error("name", `no unit or store is named ${quote(name)}${didYouMean(name, names)}`);
    offers.set(name, { ...offers.get(name), [productOf(row)]: offerOf(named, singleRows(periods)) });
  }
  const offering = <T extends { name: string; reserveOffers?: object }>(holder: T): T =>
    offers.has(holder?.name)
      ? { ...holder, reserveOffers: { ...holder.reserveOffers, ...offers.get(holder.name) } }
      : holder;
  if (bought.length > 0 && input.reserves !== undefined) {
    throw new InputError("the market has requirements for reserve of its own", bought[0].row.place());
  }
  const added = {
    units: input.units.map(offering),
    storage: input.storage?.map(offering),
    reserves:
      bought.length > 0 ? bought.map(({ periods }) => requirementOf(named, periods, source)) : input.reserves,
  };
  const idle =
    added.reserves === undefined
      ? ['No reserve is required: a requirement is a row with the side "buy".']
      : [];
  return withTable(
    source,
    named,
    { ...added, warnings: [...named.warnings(), ...idle] },
    ([part, index, field, product]) => {
      if (part === "reserves") return bought[Number(index)]?.row.place();
      const name =
        field === "reserveOffers" && (part === "units" ? input.units : input.storage)?.[Number(index)]?.name;
      const own = sold.filter(({ row }) => row.text("name") === name);
      return (own.find(({ row }) => productOf(row) === product) ?? own[0])?.row.place();
    },
  );
};

/** In a period without a row, nothing is offered. */
function offerOf(named: NamedTable, rows: readonly (Row | undefined)[]): ReserveOfferInput {
  const series = (column: string, empty: number | undefined): (number | undefined)[] =>
    rows.map((row) => row && (named.optionalNumber(row, column) ?? empty));
  return {
    maxMw: byPeriod(series("max_mw", Infinity), 0),
    offlineMw: byPeriod(series("offline_mw", undefined), 0),
    price: byPeriod(series("price", 0)),
  };
}

/** Rows with a price are the steps of a demand curve. A zone is the units and stores at one bus. */
function requirementOf(named: NamedTable, periods: readonly Row[][], source: MarketSource): ReserveInput {
  const [row] = periods.flat();
  const depth = Math.max(...periods.map((rows) => rows.length));
  const steps = Array.from({ length: depth }, (_, k) => {
    const rows = periods.map((all) => all.at(k));
    const given = rows.filter((each) => each !== undefined);
    const price = agreed(given, "price", (each) =>
      depth > 1 ? named.number(each, "price") : named.optionalNumber(each, "price"),
    );
    return {
      mw:
        byPeriod(
          rows.map((each) => each && named.number(each, "max_mw")),
          0,
        ) ?? 0,
      price,
    };
  });
  const zone = row.optionalText("bus") ?? "system";
  const amounts =
    depth === 1
      ? { requirementMw: steps[0].mw, penalty: steps[0].price }
      : { demandCurve: steps.map(({ mw, price = 0 }) => ({ mw, price })).sort((a, b) => b.price - a.price) };
  if (zone.toLowerCase() === "system") return { name: "system", product: productOf(row), ...amounts };
  const bus = busFinder(busesOf(source))(zone, row.place("bus"));
  if (bus === undefined) throw noSuchBus(zone, busesOf(source), row.place("bus"));
  const sellers = source.input.units.filter(({ side, weight = 1 }) => side !== "buy" && weight === 1);
  const members = [...sellers, ...(source.input.storage ?? [])].filter((holder) => holder.bus === bus);
  return { name: zone, product: productOf(row), ...amounts, units: members.map(({ name }) => name) };
}

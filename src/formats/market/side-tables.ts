import { InputError } from "../../core/input-error.js";
import { didYouMean, quote } from "../../core/wording.js";
import { type ColumnChoices, checkChoices } from "../columns/match.js";
import type { Vocabulary } from "../columns/vocabulary.js";
import { applyProfile } from "./profile.js";
import { type MarketSource, SIDE_TABLES, type SideTable, type SideTables } from "./source/source.js";
import { LINK_COLUMNS, addLinks, limitLinks } from "./tables/links.js";
import { OFFER_COLUMNS } from "./tables/offer-columns.js";
import { PROFILE_COLUMNS } from "./tables/profile-table.js";
import { RESERVE_COLUMNS, addReserves } from "./tables/reserves.js";
import type { SideOptions, SideReader } from "./tables/side-table.js";
import { STORAGE_COLUMNS, addStorage } from "./tables/storage.js";

/** The profile needs the zones that links join, and all that differs by period needs the profile's periods. */
const STAGES: readonly (readonly [SideTable, SideReader])[] = [
  ["links", addLinks],
  ["profile", applyProfile],
  ["links", limitLinks],
  ["storage", addStorage],
  ["reserves", addReserves],
];

const VOCABULARIES: readonly Vocabulary[] = [
  OFFER_COLUMNS,
  PROFILE_COLUMNS,
  STORAGE_COLUMNS,
  RESERVE_COLUMNS,
  LINK_COLUMNS,
];

/** Lays the tables beside the offers over a market, and refuses a choice of column that none of them has met. */
export function withSideTables(source: MarketSource, given: SideTables, options: SideOptions): MarketSource {
  checkChoices(options.columns);
  const tables = Object.fromEntries(SIDE_TABLES.map((name) => [name, given[name] ?? source.tables?.[name]]));
  const whole = STAGES.reduce((market, [name, read]) => {
    const table = tables[name];
    return table ? read(market, table, options) : market;
  }, source);
  checkAllMet(options.columns ?? {}, whole.choicesMet ?? []);
  return whole;
}

function checkAllMet(choices: ColumnChoices, met: readonly string[]): void {
  for (const [ours, theirs] of Object.entries(choices)) {
    if (!VOCABULARIES.some((vocabulary) => vocabulary.columnNamed(ours) !== undefined)) {
      const hint = didYouMean(
        ours,
        VOCABULARIES.flatMap(({ columns }) => columns),
      );
      throw new InputError(`${quote(ours)} is no column of ours${hint}: write OURS=THEIRS`, {
        field: "columns",
      });
    }
    if (met.includes(ours)) continue;
    throw new InputError(`no table that takes ${ours} has a column ${quote(theirs)}`, { field: "columns" });
  }
}

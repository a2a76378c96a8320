import { InputError } from "../../core/input-error.js";
import { listed, quote } from "../../core/wording.js";
import { sameColumn } from "../text/table-checks.js";
import type { Grid } from "../text/table.js";
import { type Measure, measureOf, wordsOf } from "./measures.js";
import { type Meaning, RANKS, type Vocabulary, numbered, partingsOf, patternKey } from "./vocabulary.js";

/** Their heading for each column of ours. It may end in a unit, as "cap [kW]". An empty one reads no column. */
export type ColumnChoices = Readonly<Record<string, string>>;

export function checkChoices(choices: ColumnChoices = {}): void {
  const isRecord = typeof choices === "object" && choices !== null && !Array.isArray(choices);
  if (isRecord && Object.values(choices).every((theirs) => typeof theirs === "string")) return;
  throw new InputError('must give a heading for each name, as in { max_mw: "Capacity" }', {
    field: "columns",
  });
}

/** The column of a file that is taken for one of ours. */
export interface Match extends Omit<Meaning, "rank"> {
  readonly position: number;
  readonly by: "choice" | "layout" | "name" | "synonym";
}

export interface MatchRules {
  readonly choices?: ColumnChoices;
  /** Of a layout: the first of each list that the file has. */
  readonly headings?: Readonly<Record<string, readonly string[]>>;
  /** The positions that only a choice may take. */
  readonly reserved?: ReadonlySet<number>;
  /** Whether a heading may be taken for what it says by itself. */
  accepts?(meaning: Meaning, position: number): boolean;
}

type Header = Pick<Grid, "names" | "place">;

/** Takes the user's choices, then a layout's, then our own names, then synonyms. It refuses a tie. */
export function matchColumns(header: Header, vocabulary: Vocabulary, rules: MatchRules): Map<string, Match> {
  const { names } = header;
  const matches = new Map<string, Match>();
  const chosen = Object.entries(rules.choices ?? {}).flatMap(([ours, theirs]) => {
    const column = vocabulary.columnNamed(ours);
    return column === undefined ? [] : [{ column, theirs }];
  });
  const dropped = new Set(chosen.filter(({ theirs }) => theirs === "").map(({ column }) => column));
  const isOpen = (column: string): boolean =>
    !matches.has(column) && !dropped.has(column) && !dropped.has(column.replace(/\d+$/, "#"));
  const takenPositions = (): Set<number> => new Set([...matches.values()].map(({ position }) => position));
  const take = (column: string, theirs: string, by: Match["by"], taken?: ReadonlySet<number>): void => {
    for (const match of findNamed(header, vocabulary, column, theirs)) {
      if (isOpen(match.column) && !taken?.has(match.position)) matches.set(match.column, { ...match, by });
    }
  };

  for (const { column, theirs } of chosen) take(column, theirs, "choice");
  const byChoice = takenPositions();
  for (const [column, headings] of Object.entries(rules.headings ?? {})) {
    for (const heading of headings) take(column, heading, "layout", byChoice);
  }
  const taken = takenPositions();
  const candidates = new Map<string, (Meaning & { position: number })[]>();
  names.forEach((name, position) => {
    const meaning =
      taken.has(position) || rules.reserved?.has(position) ? undefined : vocabulary.meaningOf(name);
    if (!meaning || !isOpen(meaning.column) || rules.accepts?.(meaning, position) === false) return;
    if (!candidates.has(meaning.column)) candidates.set(meaning.column, []);
    candidates.get(meaning.column)?.push({ ...meaning, position });
  });
  for (const [column, all] of candidates) {
    const [{ rank, ...best }, ...others] = all.toSorted((a, b) => a.rank - b.rank);
    const rivals = [best, ...others.filter((other) => other.rank === rank)].map(
      ({ position }) => names[position],
    );
    if (rivals.length > 1) throw tie(column, rivals, rank, header);
    matches.set(column, { ...best, by: rank === RANKS.synonym ? "synonym" : "name" });
  }
  return matches;
}

function tie(column: string, headings: readonly string[], rank: number, { place }: Header): InputError {
  if (rank === RANKS.exact) return sameColumn(headings[0], headings[1], place);
  const example = quote(`${column}=${headings[0].replaceAll(",", "")}`);
  const reason = `each of ${listed(headings.map(quote))} could be ${column}: choose one, as in --columns ${example}`;
  return new InputError(reason, place);
}

/** The positions of the headings that `name` stands for, with or without their units. */
export function positionsNamed(names: readonly string[], name: string): number[] {
  const key = patternKey(name);
  const fits = (other: string): boolean => other === key || numbered(other)?.pattern === key;
  const whole = [...names.keys()].filter((k) => key !== "" && fits(wordsOf(names[k]).join("")));
  if (whole.length > 0 || key === "") return whole;
  return [...names.keys()].filter((k) => partingsOf(names[k]).some((parting) => fits(parting.key)));
}

/** "cap [kW]" as a heading and the unit that is given to it. */
export function withoutUnit(theirs: string): { name: string; measure?: Measure } {
  const [, name, unit = ""] = /^(.+?)\s*[[(]([^[(]*)[\])]$/.exec(theirs) ?? [];
  const measure = measureOf(wordsOf(unit));
  return measure ? { name, measure } : { name: theirs };
}

function findNamed(
  header: Header,
  vocabulary: Vocabulary,
  column: string,
  theirs: string,
): Omit<Match, "by">[] {
  const { names, place } = header;
  const { name, measure: given } = withoutUnit(theirs);
  const asWritten = positionsNamed(names, theirs);
  const positions = asWritten.length > 0 ? asWritten : positionsNamed(names, name);
  if (positions.length > 1 && !column.endsWith("#")) {
    const headings = positions.map((k) => names[k]);
    const isSame = patternKey(headings[0]) === patternKey(headings[1]);
    throw tie(column, headings, isSame ? RANKS.exact : RANKS.synonym, header);
  }
  return positions.map((position) => {
    const partings = partingsOf(names[position]);
    const bracketed = given ?? withoutUnit(names[position]).measure;
    // The last word of a heading may only look like a unit, as in "p_min".
    const measure =
      bracketed ?? partings.findLast((one) => one.measure && vocabulary.allows(column, one.measure))?.measure;
    const isNumber = vocabulary.termOf(column).quantities !== undefined;
    if (isNumber && measure && !vocabulary.allows(column, measure)) {
      throw new InputError(
        `the unit of ${quote(given ? theirs : names[position])} does not fit ${column}`,
        place,
      );
    }
    const step = partings.map(({ key }) => numbered(key)).find((found) => found !== undefined);
    return {
      column: column.replace("#", String(step?.number ?? 1)),
      position,
      measure: isNumber ? measure : undefined,
      isCumulative: partings[0].isCumulative,
    };
  });
}

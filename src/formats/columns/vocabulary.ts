import { nameKey } from "../../core/wording.js";
import { type Measure, type Quantity, measureOf, wordsOf } from "./measures.js";

/** A column of ours. A "#" in its name and in its synonyms stands for the number of a step. */
export interface Term {
  /** What a unit in its heading may measure, the usual one first. A column without any holds no numbers. */
  readonly quantities?: readonly Quantity[];
  /** Between spaces. */
  readonly synonyms?: string;
  /** Whether a heading that is only its usual unit, such as "EUR/MWh", names it. */
  readonly isNamedByUnit?: boolean;
}

/** One way to part a heading into a name and a unit. */
export interface Parting {
  readonly key: string;
  readonly measure?: Measure;
  readonly isCumulative: boolean;
}

/** What a heading says by itself. */
export interface Meaning extends Omit<Parting, "key"> {
  readonly column: string;
  /** The lower, the surer. */
  readonly rank: number;
}

export const RANKS = { exact: 0, withUnit: 1, synonym: 2 } as const;

const CUMULATIVE = /^(cum|cumul|cumulative|cumulated|accumulated)$/;
const [LONGEST_UNIT_WORDS, LONGEST_UNIT_LETTERS] = [6, 60];
/** These are units only in brackets: "ut_min" is a minimum, and not minutes. */
const UNITS_IN_BRACKETS = /^(min|w|we|wh|share|start)$/;

/** The whole heading first, then with ever more of its last words as a unit. */
export function partingsOf(heading: string): Parting[] {
  const all = wordsOf(heading);
  const words = all.filter((word) => !CUMULATIVE.test(word));
  const isCumulative = words.length < all.length;
  const isBracketed = /\S\s*[[(][^[(]*[\])]\s*$/.test(heading.slice(-LONGEST_UNIT_LETTERS));
  const partings: Parting[] = [{ key: words.join(""), isCumulative }];
  for (let end = words.length - 1; end >= Math.max(0, words.length - LONGEST_UNIT_WORDS); end--) {
    const unit = words.slice(end);
    const isDoubtful = !isBracketed && unit.length === 1 && UNITS_IN_BRACKETS.test(unit[0]);
    const measure = isDoubtful ? undefined : measureOf(unit);
    if (measure) partings.push({ key: words.slice(0, end).join(""), measure, isCumulative });
  }
  return partings;
}

/** Of a name that may hold a "#". */
export function patternKey(name: string): string {
  return name
    .split("#")
    .map((part) => wordsOf(part).join(""))
    .join("#");
}

/** A key such as "segment3mw" as its pattern and its number. */
export function numbered(key: string): { pattern: string; number: number } | undefined {
  const [, before, digits, after] = /^(\D*)(\d{1,4})(\D*)$/.exec(key) ?? [];
  return digits === undefined ? undefined : { pattern: `${before}#${after}`, number: Number(digits) };
}

/** The columns that one kind of table may have, and the headings that people give them. */
export class Vocabulary {
  readonly columns: readonly string[];
  private readonly terms: ReadonlyMap<string, Term>;
  private readonly own: ReadonlyMap<string, string>;
  private readonly synonyms: ReadonlyMap<string, string>;

  constructor(terms: Readonly<Record<string, Term>>) {
    const keyOf = (name: string): string => name.replaceAll("_", "");
    this.terms = new Map(Object.entries(terms));
    this.columns = Object.keys(terms);
    this.own = new Map(this.columns.map((column) => [keyOf(column), column]));
    this.synonyms = new Map(
      [...this.terms].flatMap(([column, { synonyms }]) =>
        (synonyms?.split(" ") ?? []).map((synonym) => [keyOf(synonym), column] as const),
      ),
    );
  }

  /** Our spelling of a column's name: "max_mw" for "maxMw". */
  columnNamed(name: string): string | undefined {
    return lookUp(this.own, patternKey(name));
  }

  termOf(column: string): Term {
    return this.terms.get(column.replace(/\d+$/, "#")) ?? {};
  }

  /** A price may be headed "€" or "€/MW" by a slip, but "€/kW" is a cost of building. */
  allows(column: string, { quantity, factor }: Measure): boolean {
    const { quantities = [] } = this.termOf(column);
    const isSlip = factor === 1 && (quantity === "money" || quantity === "moneyPerMw");
    return quantities.includes(quantity) || (quantities[0] === "price" && isSlip);
  }

  meaningOf(heading: string): Meaning | undefined {
    const exact = this.own.get(nameKey(heading));
    for (const { key, measure, isCumulative } of partingsOf(heading)) {
      const own = lookUp(this.own, key);
      const column = own ?? lookUp(this.synonyms, key) ?? this.namedByUnit(key, measure);
      if (column === undefined || (measure && !this.allows(column, measure))) continue;
      const rank = column === exact ? RANKS.exact : own ? RANKS.withUnit : RANKS.synonym;
      return { column, rank, measure, isCumulative };
    }
    return exact === undefined ? undefined : { column: exact, rank: RANKS.exact, isCumulative: false };
  }

  private namedByUnit(key: string, measure: Measure | undefined): string | undefined {
    if (key !== "" || measure === undefined) return undefined;
    const fits = ({ isNamedByUnit, quantities }: Term): boolean =>
      isNamedByUnit === true && quantities?.[0] === measure.quantity;
    return [...this.terms].find(([, term]) => fits(term))?.[0];
  }
}

function lookUp(columns: ReadonlyMap<string, string>, key: string): string | undefined {
  const step = numbered(key);
  return columns.get(key) ?? (step && columns.get(step.pattern)?.replace("#", String(step.number)));
}

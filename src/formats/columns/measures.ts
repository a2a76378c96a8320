/** What a unit measures. */
export type Quantity = keyof typeof DIMENSIONS;

/** A unit of measure, such as cent/kWh. */
export interface Measure {
  readonly quantity: Quantity;
  /** Turns a value into MW, hours and whole money. */
  readonly factor: number;
  /** The sign of its money. */
  readonly currency?: string;
}

/** The powers of money, MW and hours. */
type Dimension = readonly [money: number, power: number, time: number];

const DIMENSIONS = {
  share: [0, 0, 0],
  power: [0, 1, 0],
  energy: [0, 1, 1],
  ramp: [0, 1, -1],
  shareRamp: [0, 0, -1],
  time: [0, 0, 1],
  money: [1, 0, 0],
  moneyPerHour: [1, 0, -1],
  moneyPerMw: [1, -1, 0],
  price: [1, -1, -1],
} as const satisfies Record<string, Dimension>;

interface Atom {
  readonly dimension: Dimension;
  readonly factor: number;
  readonly currency?: string;
}

function atoms(quantity: Quantity, factor: number, words: string, currency?: string): [string, Atom][] {
  return words.split(" ").map((word) => [word, { dimension: DIMENSIONS[quantity], factor, currency }]);
}

const CODES = "aud brl cad chf cny czk dkk huf inr krw mxn nok nzd pln ron sek sgd zar".split(" ");

const ATOMS: ReadonlyMap<string, Atom> = new Map([
  ...Object.entries({ w: 1e-6, kw: 1e-3, mw: 1, gw: 1e3 }).flatMap(([word, factor]) => [
    ...atoms("power", factor, `${word} ${word}e ${word}el`),
    ...atoms("energy", factor, `${word}h ${word}he ${word}hel`),
  ]),
  ...atoms("time", 1, "h hr hrs hour hours"),
  ...atoms("time", 1 / 60, "min minute minutes"),
  ...atoms("share", 1, "share start"),
  ...atoms("share", 0.01, "% pct percent"),
  ...atoms("money", 1, "$ usd dollar dollars", "$"),
  ...atoms("money", 1, "€ eur euro euros", "€"),
  ...atoms("money", 1, "£ gbp", "£"),
  ...atoms("money", 1, "¥ jpy yen 円", "¥"),
  ...CODES.flatMap((code) => atoms("money", 1, code, code.toUpperCase())),
  ...atoms("money", 0.01, "c cent cents ¢"),
  ...atoms("money", 0.01, "ct eurocent eurct", "€"),
  ...atoms("money", 0.01, "p pence", "£"),
  ...atoms("money", 1e3, "k"),
  ...atoms("money", 1e3, "keur", "€"),
  ...atoms("money", 1e3, "kusd", "$"),
]);

/** The words, numbers and signs of a heading, in lower case and without accents. */
export function wordsOf(heading: string): string[] {
  const plain = heading.normalize("NFKD").replace(/\p{M}/gu, "");
  return (
    plain
      .toLowerCase()
      .replace(/(?<!\p{L})c€|€c(?!\p{L})/gu, " ct ")
      .match(/\p{L}+|\p{N}+|[%\p{Sc}]/gu) ?? []
  );
}

/** Reads words as a unit: the first over all the others, as in "eur mwh". Before a leading "per" stands money. */
export function measureOf(words: readonly string[]): Measure | undefined {
  const named = words[0] === "in" ? words.slice(1) : words;
  const parts = named.filter((word) => word !== "per" && word !== "el");
  // A letter may as well be a symbol for cost or price. It is money only as in "c/kWh", "p/kWh" and "k$".
  const isSymbol = (word: string, k: number): boolean =>
    word === "k"
      ? !ATOMS.get(parts[k + 1])?.currency
      : /^[cp]$/.test(word) && !parts[k + 1]?.startsWith("kwh");
  if (parts.some(isSymbol)) return undefined;
  const found = parts.map((word) => ATOMS.get(word));
  if (found.length === 0 || !found.every((atom) => atom !== undefined)) return undefined;
  // "c€" and "k$" are one amount of money.
  const amounts = found.filter(({ dimension }) => dimension === DIMENSIONS.money);
  if (amounts.some((atom, k) => atom !== found[k])) return undefined;
  const isMoney = amounts.length > 0 || named[0] === "per";
  const above = isMoney ? amounts : found.slice(0, 1);
  const below = found.slice(above.length);
  const top = isMoney ? DIMENSIONS.money : above[0].dimension;
  const powers = top.map((power, k) => below.reduce((left, { dimension }) => left - dimension[k], power));
  const quantity = (Object.keys(DIMENSIONS) as Quantity[]).find((name) =>
    DIMENSIONS[name].every((power, k) => power === powers[k]),
  );
  const product = (parts: readonly Atom[]): number => parts.reduce((all, { factor }) => all * factor, 1);
  const currency = amounts.findLast((atom) => atom.currency)?.currency;
  return quantity && { quantity, factor: tidy(product(above) / product(below)), currency };
}

/** Without the last binary digits that a conversion disturbs, so that 5.369 cent/kWh is 53.69 a MWh. */
export function tidy(value: number): number {
  return Number(value.toPrecision(15));
}

export type DecimalMark = "." | ",";

/** What a cell is worth if the decimal mark is a point, and if it is a comma. NaN where it is then no number. */
export type Readings = Readonly<Record<DecimalMark, number>>;

const LONGEST_NUMBER = 400;
const INFINITY = /^[+-]?(inf|infinity|∞)$/i;
/** Thousands are set off by one kind of separator, in threes, and never after a leading zero. */
const GRAMMARS: Readonly<Record<DecimalMark, RegExp>> = {
  ".": /^([+-]?)(\d*|[1-9]\d{0,2}([,\s'’])\d{3}(?:\3\d{3})*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i,
  ",": /^([+-]?)(\d*|[1-9]\d{0,2}([.\s'’])\d{3}(?:\3\d{3})*)(?:,(\d*))?(?:e([+-]?\d+))?$/i,
};

function readWith(mark: DecimalMark, cell: string): number {
  const match = GRAMMARS[mark].exec(cell);
  if (!match) return NaN;
  const [, sign, whole, separator, fraction = "", exponent] = match;
  if (separator !== undefined && exponent !== undefined) return NaN;
  const value = Number(`${sign}${whole.replace(/\D/g, "")}.${fraction}e${exponent ?? 0}`);
  return Number.isFinite(value) ? value + 0 : NaN;
}

/** Reads a number as spreadsheets write it: "1234.5", "1.234,5", "1 234", "$1,200", "−3", "1E-3", "Inf". */
export function readingsOf(cell: string): Readings {
  if (cell.length > LONGEST_NUMBER) return { ".": NaN, ",": NaN };
  const bare = cell.replace(/^[−–]/, "-").replace(/^(-?)[$€£¥]\s?|\s?[$€£¥]$/, "$1");
  if (!INFINITY.test(bare)) return { ".": readWith(".", bare), ",": readWith(",", bare) };
  const value = bare.startsWith("-") ? -Infinity : Infinity;
  return { ".": value, ",": value };
}

/** The decimal marks that these cells prove to be in use: "0,5" proves a comma, and "1,500" nothing. */
export function provenMarks(cells: Iterable<string>): Set<DecimalMark> {
  const marks = new Set<DecimalMark>();
  for (const cell of cells) {
    if (!cell.includes(",") && (marks.has(".") || !cell.includes("."))) continue;
    const readings = readingsOf(cell);
    const [noPoint, noComma] = [Number.isNaN(readings["."]), Number.isNaN(readings[","])];
    if (noPoint !== noComma) marks.add(noComma ? "." : ",");
  }
  return marks;
}

import type { Complex } from "../../network/complex.js";
import type { Assembly } from "./assembly.js";
import { type RawLine, type RawRecord, numberIn, splitFields } from "./record.js";

/** The factor on a transformer's impedance at one ratio or phase shift. */
interface Entry extends Complex {
  readonly at: number;
}

/** By number. */
export type CorrectionTables = ReadonlyMap<number, readonly Entry[]>;

/** A table that goes outside this range of ratios is one of phase shifts, in degrees. */
const [LEAST_RATIO, MOST_RATIO] = [0.5, 1.5];

/**
 * A table is its number and then pairs of position and factor, on one line. From version 34 the factors are complex,
 * and a table goes on over lines until a factor of 0.
 */
export function readCorrectionTables(assembly: Assembly): CorrectionTables {
  const width = assembly.raw.version >= 34 ? 3 : 2;
  const tables = new Map<number, Entry[]>();
  let open: Entry[] | undefined;
  for (const line of assembly.lines("impedance correction table")) {
    const values = numbersOn(line);
    const continues = width === 3 && values.length % 3 === 0;
    if (!open || !continues) tables.set(values.shift() ?? 0, (open = []));
    for (let k = 0; k + width <= values.length; k += width) {
      const entry = { at: values[k], re: values[k + 1], im: width === 3 ? values[k + 2] : 0 };
      if (entry.re !== 0 || entry.im !== 0) open.push(entry);
    }
  }
  return tables;
}

function numbersOn(line: RawLine): number[] {
  return splitFields(line).map((text) => (text === "" ? 0 : numberIn(text, line)));
}

/** The factor of the table that a winding names, by linear interpolation. It is constant beyond the table's ends. */
export function correctionOf(
  tables: CorrectionTables,
  winding: RawRecord,
  ratio: number,
): Complex | undefined {
  const table = tables.get(winding.number("TAB", 0));
  if (!table?.length) return undefined;
  const [first, last] = [table[0], table[table.length - 1]];
  const at = first.at < LEAST_RATIO || last.at > MOST_RATIO ? winding.number("ANG", 0) : ratio;
  const next = table.findIndex((entry) => entry.at > at);
  if (next <= 0) return next === 0 ? first : last;
  const [low, high] = [table[next - 1], table[next]];
  const share = (at - low.at) / (high.at - low.at);
  return { re: low.re + share * (high.re - low.re), im: low.im + share * (high.im - low.im) };
}

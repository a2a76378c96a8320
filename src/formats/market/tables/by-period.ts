import type { ByPeriod } from "../../../market/model/input.js";
import type { Row } from "../../text/row.js";

/** One value if all periods agree. A period without one takes `fill`, or else any, as it does not matter there. */
export function byPeriod<T>(values: readonly (T | undefined)[], fill?: T): ByPeriod<T> | undefined {
  const first = values.find((value) => value !== undefined);
  if (first === undefined) return undefined;
  const other = fill ?? first;
  return values.every((value) => (value ?? other) === first) ? first : values.map((value) => value ?? other);
}

/** The value that some of the rows of one unit give. The others agree, or are empty there. */
export function agreed<T>(
  rows: readonly Row[],
  column: string,
  read: (row: Row) => T | undefined,
): T | undefined {
  let found: { value: T; row: Row } | undefined;
  for (const row of rows) {
    const value = read(row);
    if (value === undefined) continue;
    if (found && value !== found.value) {
      throw row.error(
        column,
        `must be the same in all rows of one unit, but line ${found.row.line} has another`,
      );
    }
    found ??= { value, row };
  }
  return found?.value;
}

/** "max_mw" for "maxMw". */
export function columnOf(field: string): string {
  return field.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
}

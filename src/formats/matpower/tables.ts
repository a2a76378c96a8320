import type { InputPlace } from "../../core/input-error.js";
import type { PowerFlowRules } from "../../network/network.js";

/** One table of a case, in MATPOWER's columns and conventions, from a `.m` file or a CSV file. */
export interface CaseTable {
  readonly rows: number;
  readonly columns: number;
  /** Row after row. */
  readonly data: Float64Array;
  readonly names?: readonly (string | undefined)[];
  /** A value for each row, by the column of an `Annotation`. NaN stands for none. */
  readonly annotations?: ReadonlyMap<string, ArrayLike<number>>;
  /** Where a row stands; without one, where the table does. */
  readonly place: (row?: number) => InputPlace;
}

export interface CaseTables {
  readonly name: string;
  readonly baseMva: number;
  readonly baseMvaPlace: InputPlace;
  readonly bus: CaseTable;
  readonly gen: CaseTable;
  readonly branch: CaseTable;
  readonly gencost?: CaseTable;
  readonly dcline?: CaseTable;
  readonly dclinecost?: CaseTable;
  readonly powerFlowRules?: PowerFlowRules;
  readonly warnings: readonly string[];
}

/** The place of one column in a row. Where a file has no lines, the row's own place names it by a field. */
export function inColumn(row: InputPlace | undefined, column: string): InputPlace {
  return { ...row, field: row?.field === undefined ? column : `${row.field}, ${column}` };
}

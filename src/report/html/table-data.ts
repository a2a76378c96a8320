import type { Cell } from "../view.js";

/** How many rows of a table show at once: enough to read and to print. */
export const ROWS_SHOWN: number = 200;

/** What the page's script sorts and filters. */
export interface TableData {
  /** Says which rows these are, if not all. */
  readonly title: string;
  readonly columns: readonly { readonly kind: "number" | "text"; readonly digits?: number }[];
  readonly rows: readonly (readonly Cell[])[];
}

import {
  type Branch,
  type Bus,
  FURTHER_RATINGS,
  type Generator,
  type Writable,
} from "../../network/network.js";
import type { TableName } from "./columns.js";

/**
 * A number that some elements have and for which MATPOWER has no column. It is an optional column of a CSV table,
 * and in a case a vector of its own beside the table, as `mpc.bus_latitude`, with NaN where a row has none.
 */
export interface Annotation<T> {
  readonly column: string;
  get(element: T): number | undefined;
  set(element: Writable<T>, value: number): void;
}

function numberField<T, Key extends keyof T>(column: string, key: Key): Annotation<T> {
  return {
    column,
    get: (element) => element[key] as number | undefined,
    set: (element, value) => (element[key] = value as T[Key]),
  };
}

function rating(column: string): Annotation<Branch> {
  return {
    column,
    get: ({ extras }) => extras?.[column],
    set: (branch, value) => {
      if (value !== 0 && Number.isFinite(value)) branch.extras = { ...branch.extras, [column]: value };
    },
  };
}

export const ANNOTATIONS: Readonly<Record<TableName, readonly Annotation<object>[]>> = {
  bus: [
    numberField<Bus, "latitude">("LATITUDE", "latitude"),
    numberField<Bus, "longitude">("LONGITUDE", "longitude"),
  ],
  gen: [
    numberField<Generator, "regulatedBus">("REGULATED_BUS", "regulatedBus"),
    numberField<Generator, "regulationPercent">("REGULATION_PERCENT", "regulationPercent"),
  ],
  // The first two, RATE_B and RATE_C, are columns of MATPOWER's.
  branch: FURTHER_RATINGS.slice(2).map(rating),
  dcline: [],
};

/** The field of a case that holds an annotation, as `bus_latitude`. */
export function annotationField(table: string, column: string): string {
  return `${table}_${column.toLowerCase()}`;
}

import type { ByPeriod } from "./input.js";

/** One value, where it serves all periods. */
export function brief<T>(series: readonly T[]): ByPeriod<T> {
  return series.every((value) => value === series[0]) ? series[0] : series;
}

/** A value, or nothing where it is the default. */
export function unless<T>(usual: T, value: T): T | undefined {
  return value === usual ? undefined : value;
}

export function briefUnless<T>(usual: T, series: readonly T[]): ByPeriod<T> | undefined {
  return unless<ByPeriod<T>>(usual, brief(series));
}

export function unlessEmpty<T>(list: readonly T[] | undefined): readonly T[] | undefined {
  return list?.length ? list : undefined;
}

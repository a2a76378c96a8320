/** A value for each period, or a single one that serves them all. */
export type Series<T = number> = readonly T[];

type SeriesOfEach<Values> = { readonly [K in keyof Values]: Series<Values[K]> };

/** Works period by period, or just once where no part varies. */
export function combine<Values extends unknown[], Result>(
  parts: [...SeriesOfEach<Values>],
  at: (...values: Values) => Result,
): Result[] {
  const lists: readonly Series<unknown>[] = parts;
  const length = lists.reduce((most, list) => Math.max(most, list.length), 1);
  return Array.from({ length }, (_, t) =>
    at(...(lists.map((list) => list[list.length > 1 ? t : 0]) as Values)),
  );
}

export function varies(series: Series<unknown>): boolean {
  return series.some((value) => value !== series[0]);
}

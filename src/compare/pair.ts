import type { Change } from "./comparison.js";

/** The same thing in two results. `either` is B's if it has one. */
export interface Pair<Item> {
  readonly a: Item | undefined;
  readonly b: Item | undefined;
  readonly either: Item;
}

/** Matches the items of equal key, in A's order and then in B's. Items that repeat a key are matched in order. */
export function pairUp<Item>(
  as: readonly Item[],
  bs: readonly Item[],
  keyOf: (item: Item) => readonly unknown[],
): Pair<Item>[] {
  const keyed = (items: readonly Item[]): [string, Item][] => {
    const counts = new Map<string, number>();
    return items.map((item) => {
      const key = JSON.stringify(keyOf(item));
      counts.set(key, (counts.get(key) ?? 0) + 1);
      return [key + counts.get(key), item];
    });
  };
  const pairs = new Map<string, Pair<Item>>(
    keyed(as).map(([key, a]) => [key, { a, b: undefined, either: a }]),
  );
  for (const [key, b] of keyed(bs)) pairs.set(key, { a: pairs.get(key)?.a, b, either: b });
  return [...pairs.values()];
}

export function changeOf(a: number | null = null, b: number | null = null): Change {
  return { a, b, change: a === null || b === null ? null : b - a };
}

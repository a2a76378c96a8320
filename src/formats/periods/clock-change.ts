import type { Row } from "../text/row.js";
import { REPEATED, type Slot } from "./slots.js";
import { clocksMayChange } from "./stamps.js";

/** An hour that occurs twice has about twice the rows of its neighbours. */
const CROWDED = 1.5;

/** Whether the clocks may change just after a period that is `minutes` long and states no offset from UTC. */
export function mayPrecedeChange({ day, minute, count = 0, offset }: Slot, minutes: number): boolean {
  return offset === undefined && clocksMayChange(day, minute ?? count * minutes);
}

/**
 * Local stamps name the hour in which clocks go back twice. This parts its rows into two passes, by the order of
 * the file. `seriesOf` tells whose row it is, such as a unit's.
 */
export function splitRepeatedHours(
  slots: readonly Slot[],
  minutes: number,
  rows: readonly Row[],
  seriesOf: (row: Row) => string,
): Slot[] {
  const width = 60 / minutes;
  const split: Slot[] = [];
  for (let k = 0; k < slots.length; k++) {
    const isNight = Number.isInteger(width) && mayPrecedeChange(slots[k], minutes);
    const hour = isNight ? slots.slice(k, k + width) : [];
    const neighbours = isNight ? [slots[k - 1], slots[k + width]].filter((slot) => slot !== undefined) : [];
    const usual = Math.max(...neighbours.map((slot) => slot.rows.length));
    if (
      hour.length !== width ||
      neighbours.length === 0 ||
      hour.some((slot) => slot.rows.length < CROWDED * usual)
    ) {
      split.push(slots[k]);
      continue;
    }
    const passes = hour.map((slot) => twoPasses(slot, neighbours[0], rows, seriesOf));
    split.push(...passes.map(([first]) => first), ...passes.map(([, second]) => second));
    k += width - 1;
  }
  return split;
}

/** A series' rows stand in two runs where they usually stand in one, or are exactly twice as many in one run. */
function twoPasses(
  slot: Slot,
  neighbour: Slot,
  rows: readonly Row[],
  seriesOf: (row: Row) => string,
): [Slot, Slot] {
  const usual = runsBySeries(neighbour, rows, seriesOf);
  const [first, second]: number[][] = [[], []];
  for (const [series, runs] of runsBySeries(slot, rows, seriesOf)) {
    const own = runs.flat();
    const [model = [], ...further] = usual.get(series) ?? [];
    const cut = runs.length === 2 ? runs[0].length : own.length === 2 * model.length ? model.length : 0;
    if (cut === 0 || further.length > 0 || runs.length > 2) {
      const reason = `clocks seem to go back at ${slot.label}, but the rows of its two passes cannot be told apart`;
      throw rows[own[0]].error("period", `${reason}: add the offset from UTC, as in 02:00+01:00`);
    }
    own.forEach((row, k) => (k < cut ? first : second).push(row));
  }
  return [
    { ...slot, rows: first },
    { ...slot, rows: second, label: slot.label + REPEATED, isRepeat: true },
  ];
}

function runsBySeries(
  slot: Slot,
  rows: readonly Row[],
  seriesOf: (row: Row) => string,
): Map<string, number[][]> {
  const all = new Map<string, number[][]>();
  for (const k of slot.rows) {
    const series = seriesOf(rows[k]);
    const runs = all.get(series) ?? [];
    all.set(series, runs);
    if (runs.at(-1)?.at(-1) === k - 1) runs.at(-1)?.push(k);
    else runs.push([k]);
  }
  return all;
}

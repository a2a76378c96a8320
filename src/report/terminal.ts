import { formatCell, printable, shorten } from "./format.js";
import { excerpt, tablesFor, type Table, type View } from "./view.js";

export const WIDTH: number = 100;
const GUTTER = "  ";
/** A day of hours prints whole; anything longer is only sampled. */
const WHOLE_ROWS = 24;
const SAMPLE_ROWS = 10;
const NARROWEST_TEXT = 12;

interface Block {
  readonly cells: readonly string[];
  readonly numeric: boolean;
  width: number;
}

/** Breaks text at spaces. Lines after the first are indented as far as the prefix reaches. */
export function wrap(text: string, prefix: string = ""): string {
  const lines: string[] = [];
  // A word longer than a line is cut.
  const piece = new RegExp(`[^ ]{1,${Math.max(NARROWEST_TEXT, WIDTH - prefix.length)}}`, "gu");
  for (const word of printable(text).match(piece) ?? []) {
    const last = lines.length - 1;
    if (last >= 0 && prefix.length + lines[last].length + word.length < WIDTH) lines[last] += ` ${word}`;
    else lines.push(word);
  }
  return prefix + lines.join(`\n${" ".repeat(prefix.length)}`);
}

function totalWidth(blocks: readonly Block[]): number {
  return blocks.reduce((sum, { width }) => sum + GUTTER.length + width, 0);
}

/** Shortens the widest text first, then drops columns from the right. A number is never cut. */
function fit(blocks: Block[]): Block[] {
  while (totalWidth(blocks) > WIDTH && blocks.length > 0) {
    const [widest] = blocks.filter(({ numeric }) => !numeric).sort((a, b) => b.width - a.width);
    if (widest === undefined || widest.width <= NARROWEST_TEXT) blocks.pop();
    else widest.width = Math.min(widest.width - 1, WIDTH);
  }
  return blocks;
}

function align(text: string, { numeric, width }: Block): string {
  return numeric ? text.padStart(width) : shorten(text, width).padEnd(width);
}

function renderTable(table: Table): string {
  const limit = table.terminalRows ?? (table.rows.length > WHOLE_ROWS ? SAMPLE_ROWS : WHOLE_ROWS);
  const { title, rows } = excerpt(table, limit);
  const hasUnits = table.columns.some(({ unit, detail }) => unit !== undefined && !detail);
  const blocks = table.columns.flatMap(({ title, unit = "", digits, detail }, index): Block[] => {
    if (detail) return [];
    const heading = (hasUnits ? [title, unit] : [title]).map(printable);
    const cells = [...heading, ...rows.map((row) => formatCell(row[index], digits))];
    const numeric = digits !== undefined || rows.some((row) => typeof row[index] === "number");
    return [{ cells, numeric, width: Math.max(...cells.map((cell) => cell.length)) }];
  });
  const kept = fit([...blocks]);
  const lines = kept[0].cells.map((_, line) =>
    kept
      .map((block) => GUTTER + align(block.cells[line], block))
      .join("")
      .trimEnd(),
  );
  const dropped = blocks.slice(kept.length).map(({ cells }) => cells[0]);
  if (dropped.length > 0) lines.push(wrap(`No room for: ${dropped.join(", ")}.`, GUTTER));
  return [wrap(title), ...lines].join("\n");
}

function renderFacts(facts: NonNullable<View["facts"]>): string {
  const width = Math.max(...facts.map(([label]) => label.length));
  return facts
    .map(([label, text]) => wrap(text, GUTTER + printable(label).padEnd(width) + GUTTER))
    .join("\n");
}

/** The view in at most 100 columns, with long tables cut short. */
export function renderTerminal(view: View): string {
  if (view.asked) return renderTerminal(view.asked);
  const parts = [
    wrap(view.headline),
    renderFacts(view.facts ?? []),
    ...tablesFor(view, "terminal").map(renderTable),
    (view.notes ?? []).map((note) => wrap(note)).join("\n"),
  ];
  return `${parts.filter((part) => part !== "").join("\n\n")}\n`;
}

import { formatCell, formatCount, formatNumber } from "../../format.js";
import type { Cell } from "../../view.js";
import { ROWS_SHOWN, type TableData } from "../table-data.js";
import { dataOf, element, find } from "./dom.js";

/** A table of fewer rows is read at a glance. */
const LEAST_TO_FILTER = 6;

interface Order {
  readonly column: number;
  readonly sign: 1 | -1;
}

const collator = new Intl.Collator("en", { numeric: true });

/** Empty cells come last, in either direction. */
function compareCells(a: Cell, b: Cell, sign: number): number {
  const [isEmptyA, isEmptyB] = [a, b].map((cell) => (cell ?? "") === "");
  if (isEmptyA || isEmptyB) return Number(isEmptyA) - Number(isEmptyB);
  return (
    sign * (typeof a === "number" && typeof b === "number" ? a - b : collator.compare(String(a), String(b)))
  );
}

/** A number matches from its start, so that "12" finds bus 12 and 12.50, but not 312. Text matches anywhere. */
function matches(cell: Cell, text: string, word: string): boolean {
  if (typeof cell !== "number") return text.toLowerCase().includes(word);
  return text.replaceAll(",", "").startsWith(word.replaceAll(",", ""));
}

/** Adds a filter, and makes each heading a button that sorts: up, down, then as the page was written. */
export function enableTable(section: Element): void {
  const { title, columns, rows } = dataOf(section) as TableData;
  if (rows.length < 2) return;
  const texts = rows.map((row) => row.map((cell, column) => formatCell(cell, columns[column].digits)));
  const [heading, body] = [find(section, "h2"), find(section, "tbody")];
  const written = { title: heading.textContent, rows: [...body.children] };
  const headers = [...section.querySelectorAll("th")];
  const filter = element("input", { type: "search", placeholder: "Filter", "aria-label": `Filter ${title}` });
  const status = element("span", { role: "status" });
  let order: Order | undefined;

  function rowElement(row: number): Element {
    return element(
      "tr",
      {},
      ...texts[row].map((text, column) => element("td", { class: columns[column].kind }, text)),
    );
  }

  function show(): void {
    const words = filter.value.toLowerCase().match(/\S+/g) ?? [];
    headers.forEach((header, column) => {
      header.ariaSort = order?.column === column ? (order.sign > 0 ? "ascending" : "descending") : null;
    });
    if (words.length === 0 && order === undefined) {
      heading.textContent = written.title;
      status.textContent =
        rows.length > ROWS_SHOWN ? `Sort or filter to search ${formatCount(rows.length, "row")}.` : "";
      body.replaceChildren(...written.rows);
      return;
    }
    const found = [...rows.keys()].filter((row) =>
      words.every((word) => rows[row].some((cell, column) => matches(cell, texts[row][column], word))),
    );
    if (order) {
      const { column, sign } = order;
      found.sort((a, b) => compareCells(rows[a][column], rows[b][column], sign));
    }
    heading.textContent = title;
    status.textContent = [
      words.length > 0
        ? `${formatNumber(found.length, 0)} of ${formatCount(rows.length, "row")} match “${words.join(" ")}”.`
        : "",
      found.length > ROWS_SHOWN
        ? `The first ${ROWS_SHOWN} of ${formatNumber(found.length, 0)} are shown.`
        : "",
    ]
      .join(" ")
      .trim();
    body.replaceChildren(...found.slice(0, ROWS_SHOWN).map(rowElement));
  }

  headers.forEach((header, column) => {
    const button = element("button", { type: "button" }, ...header.childNodes);
    button.addEventListener("click", () => {
      if (order?.column !== column) order = { column, sign: 1 };
      else order = order.sign > 0 ? { column, sign: -1 } : undefined;
      show();
    });
    header.append(button);
  });
  filter.addEventListener("input", show);
  if (rows.length >= LEAST_TO_FILTER) heading.after(element("div", { class: "filter" }, filter, status));
  show();
}

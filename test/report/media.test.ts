import { parse } from "csv-parse/sync";
import fc from "fast-check";
import { parseHTML } from "linkedom";
import { describe, expect, it } from "vitest";
import { renderCsv } from "../../src/report/csv.js";
import { formatMoney, formatNumber, printable } from "../../src/report/format.js";
import { script } from "../../src/report/generated/page-assets.js";
import { renderPage } from "../../src/report/html/page.js";
import { renderTerminal } from "../../src/report/terminal.js";
import { table } from "../../src/report/view.js";

const hostile = [
  "<script>alert(1)</script>",
  "=1+1",
  " @SUM(A1)",
  "a;=1+1",
  '"',
  "\x1b[2J",
  "\n",
  "\u202e",
  "&lt;",
  "-",
  ",",
];
const name = fc
  .array(fc.oneof(fc.constantFrom(...hostile), fc.string()), { maxLength: 12 })
  .map((parts) => parts.join(""));
const units = fc.array(fc.record({ name, mw: fc.double({ min: -1e12, max: 1e12, noNaN: true }) }), {
  minLength: 1,
  maxLength: 40,
});

function unitTable(rows: { name: string; mw: number }[]) {
  return table({
    title: "Units",
    rows,
    rank: { label: "largest", score: (row) => row.mw },
    columns: [
      { name: "name", title: "Unit", value: (row) => row.name },
      { name: "output_mw", title: "Output", unit: "MW", digits: 2, value: (row) => row.mw },
    ],
  });
}

describe("numbers", () => {
  it("are written as Intl writes them", () => {
    const intl = new Intl.NumberFormat("en-US", { minimumFractionDigits: 2, maximumFractionDigits: 2 });
    fc.assert(fc.property(fc.integer(), (cents) => formatNumber(cents / 100) === intl.format(cents / 100)));
  });

  it("show no negative zero and no NaN", () => {
    expect([-1e-9, -3, NaN, null].map((value) => formatMoney(value))).toEqual(["$0.00", "-$3.00", "–", "–"]);
  });
});

describe("the terminal", () => {
  it("keeps to 100 columns and 24 rows, and passes on no control character", () => {
    fc.assert(
      fc.property(units, (rows) => {
        const lines = renderTerminal({ headline: rows[0].name, tables: [unitTable(rows)] }).split("\n");
        expect(Math.max(...lines.map((line) => line.length))).toBeLessThanOrEqual(100);
        expect(lines.length - lines.findIndex((line) => line.startsWith("Units"))).toBeLessThanOrEqual(28);
        expect(lines.join("")).not.toMatch(/[\p{Cc}\u202e]/u);
      }),
    );
  });

  it("shows the highest rows of a long table, and says so", () => {
    const rows = Array.from({ length: 2000 }, (_, k) => ({ name: `u${k}`, mw: k }));
    const text = renderTerminal({ headline: "", tables: [unitTable(rows)] });
    expect(text).toContain("Units (of 2,000, the 10 largest)");
    expect(text.match(/u\d+/g)).toEqual(Array.from({ length: 10 }, (_, k) => `u${1999 - k}`));
  });

  it("names the columns that do not fit, and cuts no number", () => {
    const columns = [..."abcdefgh"].map((title) => ({ name: title, title, digits: 2, value: () => 1e9 }));
    const text = renderTerminal({ headline: "", tables: [table({ title: "Wide", rows: [0], columns })] });
    expect(text.match(/1,000,000,000\.00/g)).toHaveLength(5);
    expect(text).toContain("No room for: f, g, h.");
  });
});

describe("CSV", () => {
  it("keeps every digit, and starts no cell as a formula, at commas or at semicolons", () => {
    fc.assert(
      fc.property(units, (rows) => {
        const read: Record<string, string>[] = parse(renderCsv(unitTable(rows)), { columns: true });
        expect(read.map((row) => Number(row.output_mw))).toEqual(rows.map((row) => row.mw + 0));
        read.forEach((row, k) => {
          expect(row.name).not.toMatch(/(^|;)\s*[=+\-@]/);
          expect(row.name.replaceAll("'", "")).toBe(printable(rows[k].name).replaceAll("'", ""));
        });
      }),
    );
  });
});

describe("the page", () => {
  it("holds each name as text", () => {
    fc.assert(
      fc.property(units, (rows) => {
        const text = rows[0].name;
        const view = {
          headline: text,
          facts: [[text, text] as const],
          notes: [text],
          tables: [unitTable(rows)],
        };
        const { document } = parseHTML(renderPage({ title: text, view, warnings: [text], figures: [] }));
        const cells = [...document.querySelectorAll("td:first-child")];
        expect(cells.map((cell) => cell.textContent)).toEqual(rows.map((row) => printable(row.name)));
        const [data, ...scripts] = [...document.querySelectorAll("script")];
        expect(JSON.parse(data.textContent).rows.map(([name]) => name)).toEqual(rows.map(({ name }) => name));
        expect(scripts.map(({ textContent }) => textContent)).toEqual([script.text]);
      }),
      { numRuns: 30 },
    );
  });
});

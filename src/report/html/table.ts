import { formatCell, printable, rounded } from "../format.js";
import { excerpt, type Table } from "../view.js";
import { dataBlock, markup, type Markup } from "../markup.js";
import { ROWS_SHOWN, type TableData } from "./table-data.js";

/** About 350 kB a table. The CSV files hold every row. */
const MOST_CELLS = 50_000;

function tableData(table: Table): TableData {
  const { title, rows } = excerpt(table, Math.max(ROWS_SHOWN, Math.floor(MOST_CELLS / table.columns.length)));
  const columns = table.columns.map(({ digits }, index) => {
    const isNumber = digits !== undefined || rows.some((row) => typeof row[index] === "number");
    return { kind: isNumber ? ("number" as const) : ("text" as const), digits };
  });
  return {
    title: printable(title),
    columns,
    rows: rows.map((row) =>
      row.map((cell, index) => {
        const { digits } = columns[index];
        return typeof cell === "number" && digits !== undefined ? rounded(cell, digits) : cell;
      }),
    ),
  };
}

/** The rows that a reader without the script sees, and the longer list that the script sorts and filters. */
export function renderTable(table: Table): Markup {
  const { title, rows } = excerpt(table, ROWS_SHOWN);
  const data = tableData(table);
  const head = table.columns.map(
    ({ title, unit }, index) =>
      markup`<th class="${data.columns[index].kind}">${printable(title)}<small>${unit}</small></th>`,
  );
  const body = rows.map((row) => {
    const cells = data.columns.map(
      ({ kind, digits }, index) => markup`<td class="${kind}">${formatCell(row[index], digits)}</td>`,
    );
    return markup`<tr>${cells}</tr>\n`;
  });
  return markup`<section class="table"><h2>${printable(title)}</h2><div class="rows" tabindex="0">
<table><thead><tr>${head}</tr></thead><tbody>${body}</tbody></table></div>${dataBlock(data)}</section>\n`;
}

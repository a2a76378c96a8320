import { hasAnswer, type Result, type Status } from "../../core/result.js";
import { formatCount, formatNumber } from "../format.js";
import { table, type Cell, type Column, type Table, type View } from "../view.js";

/** A job's row in summary.csv. */
export interface JobSummary {
  readonly job: string;
  readonly input: string;
  readonly status: Status | "unfinished";
  readonly message?: string;
  /** Whether the result is that of an earlier run. */
  readonly kept: boolean;
  readonly warnings?: number;
  readonly seconds?: number;
  /** The result's single values, by column name. */
  readonly values: Readonly<Record<string, Cell>>;
}

const NOT_VALUES: readonly string[] = ["status", "message", "seconds", "job", "point", "rules"];

/** The values that the terminal shows, where a command has them. */
const SHOWN: Readonly<Record<string, Pick<Column<never>, "title" | "unit" | "digits">>> = {
  total_cost: { title: "Cost", unit: "$", digits: 2 },
  cost: { title: "Cost", unit: "$/h", digits: 2 },
  lower_bound: { title: "Lower bound", digits: 2 },
  upper_bound: { title: "Upper bound", digits: 2 },
  gap_percent: { title: "Gap", unit: "%", digits: 2 },
  loss_mw: { title: "Losses", unit: "MW", digits: 2 },
  lmp_min: { title: "Lowest price", unit: "$/MWh", digits: 2 },
  lmp_max: { title: "Highest price", unit: "$/MWh", digits: 2 },
};

const MOST_MESSAGES = 8;

/** Every field outside a list: `uplift.makeWhole` becomes `uplift_make_whole`. */
function singleValues(object: object, prefix: string = ""): [string, Cell][] {
  return Object.entries(object).flatMap(([key, value]: [string, unknown]): [string, Cell][] => {
    if (value === undefined || Array.isArray(value) || NOT_VALUES.includes(key)) return [];
    const name = prefix + key.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
    return typeof value === "object" && value !== null
      ? singleValues(value, `${name}_`)
      : [[name, value as Cell]];
  });
}

type Priced = readonly { readonly lmp?: number | null }[];

function priceRange({ prices, buses }: Result & { prices?: Priced; buses?: Priced }): Record<string, number> {
  const lmps = (prices ?? buses ?? []).map(({ lmp }) => lmp).filter((lmp) => typeof lmp === "number");
  if (lmps.length === 0) return {};
  return { lmp_min: lmps.reduce((a, b) => Math.min(a, b)), lmp_max: lmps.reduce((a, b) => Math.max(a, b)) };
}

export function summarizeJob(
  job: { name: string; path: string },
  result?: Result,
  kept: boolean = false,
): JobSummary {
  return {
    job: job.name,
    input: job.path,
    status: result?.status ?? "unfinished",
    message: result?.message,
    kept,
    warnings: result?.warnings.length,
    seconds: result?.seconds.total,
    values: result ? { ...Object.fromEntries(singleValues(result)), ...priceRange(result) } : {},
  };
}

export function isAnswered({ status }: JobSummary): boolean {
  return status !== "unfinished" && hasAnswer(status);
}

export function summaryTable(rows: readonly JobSummary[]): Table {
  const names = [...new Set(rows.flatMap(({ values }) => Object.keys(values)))];
  // Jobs in several currencies get a column for it.
  const [sign = "$", ...others] = new Set(
    rows.flatMap(({ values }) => ("total_cost" in values ? String(values.currency ?? "$") : [])),
  );
  const unitOf = (name: string): string | undefined =>
    SHOWN[name]?.unit?.replace("$", () => (others.length > 0 ? "" : sign));
  const valueColumns = names.map((name): Column<JobSummary> => ({
    name,
    ...(SHOWN[name] ?? { title: name }),
    unit: unitOf(name),
    // Beside a market's cost and gap, its bound says nothing new.
    detail:
      !(name in SHOWN || (name === "currency" && others.length > 0)) ||
      (name === "lower_bound" && names.includes("total_cost")),
    value: ({ values }) => values[name],
  }));
  return table({
    title: "Jobs",
    rows,
    columns: [
      { name: "job", title: "Job", value: (row) => row.job },
      { name: "input", title: "Input", detail: true, value: (row) => row.input },
      { name: "status", title: "Status", value: (row) => row.status },
      ...valueColumns,
      { name: "seconds", title: "Time", unit: "s", digits: 1, value: (row) => row.seconds },
      { name: "warnings", title: "Warnings", detail: true, value: (row) => row.warnings },
      { name: "message", title: "Message", detail: true, value: (row) => row.message },
    ],
  });
}

export function viewBatch(rows: readonly JobSummary[], out: string): View {
  const count = (test: (row: JobSummary) => boolean): number => rows.filter(test).length;
  const statuses = [...new Set(rows.map(({ status }) => status))];
  const tally = statuses.map(
    (status) =>
      `${formatNumber(
        count((row) => row.status === status),
        0,
      )} ${status}`,
  );
  const kept = count((row) => row.kept);
  const warned = count((row) => Boolean(row.warnings));
  const faults = rows.filter((row) => !isAnswered(row) && row.message !== undefined);
  const notes = faults.slice(0, MOST_MESSAGES).map(({ job, message }) => `${job}: ${message}`);
  if (faults.length > MOST_MESSAGES)
    notes.push(`summary.csv has the messages of ${faults.length - MOST_MESSAGES} more.`);
  if (statuses.includes("unfinished")) notes.push("Run the same command again to finish the batch.");
  const facts: [string, string][] = [["Results", `${out}: summary.csv, and one JSON file a job`]];
  if (kept > 0) facts.push(["Kept", `${formatCount(kept, "result")} of an earlier run`]);
  if (warned > 0) facts.push(["Warnings", `in ${formatCount(warned, "result")}`]);
  return {
    headline: `${formatCount(rows.length, "job")}: ${tally.join(", ")}`,
    facts,
    tables: [summaryTable(rows)],
    notes,
  };
}

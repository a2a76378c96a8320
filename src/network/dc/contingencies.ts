import { Fields } from "../../core/fields.js";
import { InputError } from "../../core/input-error.js";
import { counted, listed } from "../../core/wording.js";
import { BRIDGE, findBlocks } from "../blocks.js";
import type { Grid } from "../grid.js";
import { lineFinder, lineName, type LineRef } from "../names.js";
import { type Branch, FURTHER_RATINGS, type Network } from "../network.js";

/** A branch that may be lost, with or without a name for that event. */
export type OutageInput = LineRef | { readonly name?: string; readonly branch: LineRef };

/** The options of the DC model that `solveOpf` and `clearMarket` share. */
export interface SecurityOptions {
  /** The branches whose loss, one at a time, the dispatch must withstand. `all` is each one that islands no bus. */
  readonly contingencies?: "all" | readonly OutageInput[];
  /** After an outage a branch may carry so many times its rating. Default: its emergency rating. */
  readonly emergencyFactor?: number;
  /** The column that holds the emergency ratings. Default: `RATE_C`, or else `RATE_B`, or else the normal rating. */
  readonly emergencyRating?: string;
  /** $/MWh for flow past a rating: after an outage where there are contingencies, else in the intact network. */
  readonly overloadPenalty?: number;
  /** Whether a branch loses r·f², so that prices have a loss part. */
  readonly losses?: boolean;
}

export const SECURITY_OPTIONS = [
  "contingencies",
  "emergencyFactor",
  "emergencyRating",
  "overloadPenalty",
  "losses",
] as const;

export const OVERLOAD_CHARGES = ["each", "worst"] as const;

export interface ContingenciesInput extends Pick<SecurityOptions, "emergencyFactor" | "emergencyRating"> {
  readonly outages: "all" | readonly OutageInput[];
  /** $/MWh for flow past an emergency rating. Default: none is allowed. */
  readonly penalty?: number | null;
  /**
   * `each`, the default, charges every pair of an outage and a branch. `worst` charges a branch once a period, for
   * its largest overload with or without an outage, at its own penalty if it has one.
   */
  readonly charge?: (typeof OVERLOAD_CHARGES)[number];
}

export interface Outage {
  /** A row of the network's branches, from 1. */
  readonly branch: number;
  readonly name?: string;
}

/** Validated, with defaults. It is a `ContingenciesInput` too. */
export interface Contingencies extends ContingenciesInput {
  readonly outages: "all" | readonly Outage[];
  readonly penalty: number;
  readonly charge: (typeof OVERLOAD_CHARGES)[number];
}

/** Which outages a result withstands. */
export interface ContingencySummary {
  outages: number;
  /** The outages that were left out, since each would cut buses off. */
  islanding: { row: number; name: string; from: number; to: number }[];
}

export function readContingencies(given: "all" | ContingenciesInput, network: Network): Contingencies {
  const input: ContingenciesInput = given === "all" ? { outages: given } : given;
  const known = ["outages", "emergencyFactor", "emergencyRating", "penalty", "charge"] as const;
  const fields = new Fields(input, "contingencies", known);
  return {
    outages: readOutages(input.outages, network, fields.pathOf("outages")),
    ...readEmergency(input, fields, network),
    penalty:
      input.penalty === null ? Infinity : fields.number("penalty", Infinity, { least: 0, infinite: true }),
    charge: fields.choice("charge", OVERLOAD_CHARGES, "each"),
  };
}

export interface Security {
  readonly contingencies: Contingencies | undefined;
  /** Of the normal ratings that have no penalty of their own. Infinity keeps them hard. */
  readonly ratingPenalty: number;
  readonly losses: boolean;
}

/** Validates the options, and lays them over the contingencies that a market has of its own. */
export function readSecurity(
  options: SecurityOptions,
  fields: Fields<SecurityOptions>,
  network: Network,
  own?: Contingencies,
): Security {
  const losses = fields.flag("losses", false);
  const penaltyOr = (fallback: number): number =>
    fields.number("overloadPenalty", fallback, { least: 0, infinite: true });
  const outages =
    options.contingencies === undefined
      ? own?.outages
      : readOutages(options.contingencies, network, "contingencies");
  const emergency = readEmergency(options, fields, network);
  const [emergencyField] = Object.keys(emergency);
  if (outages === undefined) {
    if (emergencyField) fields.fail(emergencyField, "has no effect without contingencies");
    return { contingencies: undefined, ratingPenalty: penaltyOr(Infinity), losses };
  }
  const { emergencyFactor, emergencyRating } = emergencyField || !own ? emergency : own;
  const [penalty, charge] = [penaltyOr(own?.penalty ?? Infinity), own?.charge ?? "each"];
  const contingencies = { outages, emergencyFactor, emergencyRating, penalty, charge };
  return { contingencies, ratingPenalty: Infinity, losses };
}

type Emergency = Pick<SecurityOptions, "emergencyFactor" | "emergencyRating">;

function readEmergency(input: Emergency, fields: Fields<Emergency>, { branches }: Network): Emergency {
  if (input.emergencyFactor !== undefined) {
    if (input.emergencyRating !== undefined)
      fields.fail("emergencyRating", "cannot be given with an emergency factor, which replaces it");
    const emergencyFactor = fields.number("emergencyFactor");
    if (emergencyFactor <= 0) fields.fail("emergencyFactor", `must be above 0, not ${emergencyFactor}`);
    return { emergencyFactor };
  }
  if (input.emergencyRating === undefined) return {};
  const column = fields.choice("emergencyRating", FURTHER_RATINGS, "RATE_C");
  if (!branches.some(({ extras }) => extras?.[column]))
    fields.fail("emergencyRating", `no branch of the network has a ${column}`);
  return { emergencyRating: column };
}

function readOutages(input: unknown, network: Network, path: string): Contingencies["outages"] {
  if (input === "all") return input;
  if (!Array.isArray(input)) throw new InputError('must be "all" or a list of branches', { field: path });
  const find = lineFinder(network, "branches");
  const seen = new Set<number>();
  return Array.from(input as OutageInput[], (outage, k): Outage => {
    const refuse = (reason: string): never => {
      throw new InputError(reason, { field: `${path}[${k}]` });
    };
    const entry = typeof outage === "object" ? outage : { branch: outage };
    const fields = new Fields(entry, `${path}[${k}]`, ["name", "branch"]);
    const row = find(entry.branch, refuse);
    if (seen.has(row)) refuse(`${lineName(network, "branches", row)} is listed twice`);
    seen.add(row);
    return { branch: row + 1, ...(entry.name !== undefined && { name: fields.text("name") }) };
  });
}

/** What a branch may carry after an outage, where its normal rating is `ratingMw` and a market states `statedMw`. */
export function emergencyMw(
  { extras }: Branch,
  ratingMw: number,
  { emergencyFactor, emergencyRating }: Contingencies,
  statedMw?: number,
): number {
  if (emergencyFactor !== undefined) return emergencyFactor * ratingMw;
  if (statedMw !== undefined && !emergencyRating) return statedMw;
  // A column that is 0 gives no rating.
  return (emergencyRating ? extras?.[emergencyRating] : extras?.RATE_C || extras?.RATE_B) || ratingMw;
}

/** The positions of the branches to be lost, apart from those that would island buses. */
export function splitOutages(grid: Grid, { outages }: Contingencies): Record<"kept" | "islanding", number[]> {
  const blocks = findBlocks(grid.buses.length, grid.branches);
  const rows = outages === "all" ? undefined : new Set(outages.map(({ branch }) => branch - 1));
  const chosen = [...grid.branches.keys()].filter((k) => rows?.has(grid.branches[k].row) ?? true);
  return {
    kept: chosen.filter((k) => blocks[k] !== BRIDGE),
    islanding: chosen.filter((k) => blocks[k] === BRIDGE),
  };
}

/** For the grids of all periods together: the outages that were considered, and warnings of those that were not. */
export function summarizeOutages(
  grids: readonly Grid[],
  contingencies: Contingencies,
): { summary: ContingencySummary; warnings: string[] } {
  const { network } = grids[0];
  const [kept, islanding] = [new Set<number>(), new Set<number>()];
  for (const grid of new Set(grids)) {
    const split = splitOutages(grid, contingencies);
    for (const k of split.kept) kept.add(grid.branches[k].row);
    for (const k of split.islanding) islanding.add(grid.branches[k].row);
  }
  const asked = contingencies.outages === "all" ? [] : contingencies.outages.map(({ branch }) => branch - 1);
  const idle = asked.filter((row) => !kept.has(row) && !islanding.has(row));
  const name = (row: number): string => lineName(network, "branches", row);
  const leftOut = (rows: readonly number[], cause: string): string[] =>
    rows.length === 0
      ? []
      : [
          `Left out of the contingencies, ${cause}: ${counted(rows.length, "outage")}, of ${listed(rows.map(name), 3)}.`,
        ];
  const cutting = [...islanding].sort((a, b) => a - b);
  return {
    summary: {
      outages: kept.size,
      islanding: cutting.map((row) => {
        const { from, to } = network.branches[row];
        return { row: row + 1, name: name(row), from, to };
      }),
    },
    warnings: [...leftOut(cutting, "for islanding buses"), ...leftOut(idle, "for being out of service")],
  };
}

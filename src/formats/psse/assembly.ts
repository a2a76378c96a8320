import { InputError, type InputPlace } from "../../core/input-error.js";
import {
  type Branch,
  type Bus,
  type DcLine,
  FURTHER_RATINGS,
  type Generator,
  type Writable,
} from "../../network/network.js";
import type { NetworkPart } from "../../network/validate.js";
import { type Layout, type LineKind, type Section, layoutOf } from "./layouts.js";
import { type RawLine, RawRecord } from "./record.js";
import type { RawFile } from "./sections.js";

/** PSS/E's own default for the reactance of a line without impedance. */
export const LEAST_REACTANCE = 1e-4;
/** The leg of a star is a difference, which rounding may leave just off zero. */
const ZERO_IMPEDANCE = 1e-12;
const ONLY_CHANGES = "this file holds changes to another case (IC is 1), not a whole case";
const WHOLE_CASE =
  "The file is marked as changes to another case (IC is 1), but defines every bus that it names, and is read as a whole case.";

/** A network while it is put together from the sections of a RAW file. */
export class Assembly {
  readonly baseMva: number;
  readonly buses: Writable<Bus>[] = [];
  readonly generators: Generator[] = [];
  readonly branches: Branch[] = [];
  readonly dcLines: DcLine[] = [];
  /** The line that each element came from. */
  readonly sources: Record<NetworkPart, RawLine[]> = { buses: [], generators: [], branches: [], dcLines: [] };
  private readonly busById: Map<number, Writable<Bus>> = new Map();
  private readonly layouts: Map<string, Layout> = new Map();
  private readonly notes: Map<string, number> = new Map();
  private largestId: number = 0;

  constructor(readonly raw: RawFile) {
    this.baseMva = raw.header.number("SBASE", 100);
    if (this.baseMva <= 0) throw raw.header.error("SBASE", `must be above 0, not ${this.baseMva}`);
    if (raw.isMarkedAsChanges && this.lines("bus").length === 0) throw raw.header.error("IC", ONLY_CHANGES);
  }

  lines(section: Section): readonly RawLine[] {
    return this.raw.sections.get(section) ?? [];
  }

  record(line: RawLine, kind: LineKind, version: number = this.raw.version): RawRecord {
    const layout = this.layouts.get(kind + version) ?? layoutOf(kind, version);
    this.layouts.set(kind + version, layout);
    return new RawRecord(line, layout);
  }

  /** The `count` lines of an element that starts at `start`. */
  group(section: Section, start: number, count: number): RawLine[] {
    const lines = this.lines(section).slice(start, start + count);
    if (lines.length < count)
      throw new InputError(`this ${section} has ${lines.length} of its ${count} lines`, lines[0]);
    return lines;
  }

  get unusedBusId(): number {
    return this.largestId + 1;
  }

  addBus(bus: Writable<Bus>, source: RawLine): void {
    this.busById.set(bus.id, bus);
    this.largestId = Math.max(this.largestId, bus.id);
    this.buses.push(bus);
    this.sources.buses.push(source);
  }

  /** A negative number marks the metered end. */
  findBus(record: RawRecord, field: string): Writable<Bus> | undefined {
    return this.busById.get(Math.abs(record.number(field, NaN)));
  }

  bus(record: RawRecord, field: string): Writable<Bus> {
    const bus = this.findBus(record, field);
    if (bus) return bus;
    const cause = this.raw.isMarkedAsChanges ? `: ${ONLY_CHANGES}` : "";
    throw record.error(field, `there is no bus ${Math.abs(record.number(field))}${cause}`);
  }

  addDcLine(line: DcLine, source: RawLine): void {
    this.dcLines.push(line);
    this.sources.dcLines.push(source);
  }

  /** In MW and MVAr at 1 per unit. */
  addShunt(bus: Writable<Bus>, mw: number, mvar: number): void {
    bus.shuntMw += mw;
    bus.shuntMvar += mvar;
  }

  /** `rated` holds the ratings, in the unit that the header's field `unit` names. `name` may be empty. */
  addBranch(
    series: Omit<Branch, "ratingMva" | "angleMinDeg" | "angleMaxDeg">,
    rated: RawRecord,
    name: string,
    unit: "XFRRAT" | "NXFRAT",
  ): void {
    const ratingMva = rated.number("RATE_A", 0) || Infinity;
    const branch: Writable<Branch> = { ...series, ratingMva, angleMinDeg: -Infinity, angleMaxDeg: Infinity };
    this.note(
      `Ratings given as current (${unit}) are taken as limits on MVA, which is exact only at 1 per unit`,
      branch.inService &&
        ratingMva !== Infinity &&
        this.raw.version > 30 &&
        this.raw.header.number(unit, 0) > 0,
    );
    if (Math.abs(branch.resistance) + Math.abs(branch.reactance) < ZERO_IMPEDANCE) {
      branch.reactance = LEAST_REACTANCE;
      this.note(
        `Branches without impedance are given a reactance of ${LEAST_REACTANCE} per unit`,
        branch.inService,
      );
    }
    for (const column of FURTHER_RATINGS) {
      const rating = rated.number(column, 0);
      if (rating !== 0) branch.extras = { ...branch.extras, [column]: rating };
    }
    if (name !== "") branch.name = name;
    this.branches.push(branch);
    this.sources.branches.push(rated.source);
  }

  /** Counts one more element, or `count` more, that the network does not model as the file has it. */
  note(kind: string, count: number | boolean): void {
    if (count) this.notes.set(kind, (this.notes.get(kind) ?? 0) + Number(count));
  }

  get warnings(): string[] {
    const notes = [...this.notes].map(([kind, count]) => `${kind} (${count} in the file).`);
    return this.raw.isMarkedAsChanges ? [WHOLE_CASE, ...notes] : notes;
  }

  place(field: string, part?: NetworkPart, index: number = 0): InputPlace {
    const { file, line } = part === undefined ? this.raw.header.source : this.sources[part][index];
    return { file, line, field };
  }
}

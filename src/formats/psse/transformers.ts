import type { Complex } from "../../network/complex.js";
import type { Bus, Writable } from "../../network/network.js";
import type { Assembly } from "./assembly.js";
import { type CorrectionTables, correctionOf, readCorrectionTables } from "./corrections.js";
import type { RawRecord } from "./record.js";

interface Winding {
  readonly record: RawRecord;
  readonly bus: Writable<Bus>;
  /** Per unit of the bus's base voltage, as is `ratio`. */
  readonly nominal: number;
  readonly ratio: number;
  /** From its impedance correction table, if it has one. */
  readonly correction: Complex | undefined;
}

interface Impedance {
  readonly resistance: number;
  readonly reactance: number;
}

interface Transformer {
  readonly head: RawRecord;
  readonly impedances: RawRecord;
  readonly windings: readonly Winding[];
}

/** The status that takes out only the first, second or third winding. */
const STATUS_WITHOUT = [4, 2, 3];
/** A star point is no real bus, so its limits are there only to keep the relaxations bounded. */
const STAR_VOLTAGE = { vmMin: 0.5, vmMax: 1.5 };

export const HELD_TRANSFORMERS =
  "Transformers with automatic control are held at their initial ratio and angle";

export function addTransformers(assembly: Assembly): void {
  const tables = readCorrectionTables(assembly);
  const lines = assembly.lines("transformer");
  for (let start = 0; start < lines.length;) {
    const head = assembly.record(lines[start], "transformer");
    const ends = head.number("K", 0) === 0 ? ["I", "J"] : ["I", "J", "K"];
    const [, second, ...rest] = assembly.group("transformer", start, 2 + ends.length);
    const windings = rest.map((line, k) =>
      windingOf(head, assembly.record(line, "winding"), assembly.bus(head, ends[k]), tables),
    );
    const transformer = { head, impedances: assembly.record(second, "impedances"), windings };
    const isEnergized = (ends.length === 2 ? addTwoWinding : addThreeWinding)(assembly, transformer);
    if (isEnergized) addMagnetizing(assembly, transformer);
    const anyWinding = (applies: (winding: Winding) => boolean): boolean =>
      head.number("STAT", 1) > 0 && windings.some(applies);
    assembly.note(
      HELD_TRANSFORMERS,
      anyWinding(({ record }) => record.number("COD", 0) > 0),
    );
    assembly.note(
      "Transformers whose impedance correction table is not in the file keep their nominal impedance",
      anyWinding(({ record, correction }) => record.number("TAB", 0) > 0 && !correction),
    );
    assembly.note(
      "Transformer ratios (WINDV) of 0 are taken as 1",
      anyWinding(({ record }) => record.number("WINDV", 1) === 0),
    );
    start += 2 + ends.length;
  }
}

function isWindingOn(head: RawRecord, winding: number): boolean {
  return ![0, STATUS_WITHOUT[winding]].includes(head.code("STAT", 1, 0, 4));
}

/** Some programs write 0 for the default. */
function unitCode(head: RawRecord, field: "CW" | "CZ" | "CM"): number {
  return head.code(field, 1, 0, field === "CM" ? 2 : 3) || 1;
}

/** WINDV is per unit of the bus's voltage (CW 1), in kV (2), or per unit of NOMV (3). A NOMV of 0 is the bus's. */
function windingOf(
  head: RawRecord,
  record: RawRecord,
  bus: Writable<Bus>,
  tables: CorrectionTables,
): Winding {
  const unit = unitCode(head, "CW");
  const perUnit = (field: string): number => {
    const kv = record.number(field, 0);
    if (kv === 0 || bus.baseKv > 0) return kv === 0 ? 1 : kv / bus.baseKv;
    throw record.error(field, `is in kV, but bus ${bus.id} has no base voltage`);
  };
  const nominal = unit === 3 || unitCode(head, "CM") === 2 ? perUnit("NOMV") : 1;
  // MATPOWER writes 0 for the ratio of a pure phase shifter.
  const given = record.number("WINDV", 1) || 1;
  if (given < 0) throw record.error("WINDV", `must be above 0, not ${given}`);
  const ratio = unit === 2 ? perUnit("WINDV") : unit === 3 ? given * nominal : given;
  return { record, bus, nominal, ratio, correction: correctionOf(tables, record, ratio) };
}

function corrected(impedance: Impedance, { correction }: Winding): Impedance {
  if (!correction) return impedance;
  const [{ resistance, reactance }, { re, im }] = [impedance, correction];
  return { resistance: resistance * re - reactance * im, reactance: resistance * im + reactance * re };
}

function ratedMva({ impedances }: Transformer, pair: string, baseMva: number): number {
  const mva = impedances.number(`SBASE${pair}`, baseMva);
  if (mva <= 0) throw impedances.error(`SBASE${pair}`, `must be above 0, not ${mva}`);
  return mva;
}

/**
 * Between two windings, on the system's base. R and X are on that base (CZ 1) or on the windings' own (2); or they
 * are the load loss in watts and |Z| (3). They stand between the ideal ratios, so no voltage base enters.
 */
function impedanceOf(transformer: Transformer, pair: string, baseMva: number): Impedance {
  const { head, impedances } = transformer;
  const unit = unitCode(head, "CZ");
  let [resistance, reactance] = [impedances.number(`R${pair}`, 0), impedances.number(`X${pair}`)];
  if (unit === 1) return { resistance, reactance };
  const mva = ratedMva(transformer, pair, baseMva);
  if (unit === 3) {
    resistance /= 1e6 * mva;
    if (reactance < resistance)
      throw impedances.error(`X${pair}`, "is less than the resistance that the load loss implies");
    reactance = Math.sqrt(reactance ** 2 - resistance ** 2);
  }
  return { resistance: (resistance * baseMva) / mva, reactance: (reactance * baseMva) / mva };
}

/** t₁:1, then Z, then 1:t₂ is the same as t₁/t₂:1, then t₂²·Z. Tells whether the first winding is connected. */
function addTwoWinding(assembly: Assembly, transformer: Transformer): boolean {
  const { head } = transformer;
  const [first, second] = transformer.windings;
  const { resistance, reactance } = corrected(impedanceOf(transformer, "1-2", assembly.baseMva), first);
  const series = {
    from: first.bus.id,
    to: second.bus.id,
    resistance: resistance * second.ratio ** 2,
    reactance: reactance * second.ratio ** 2,
    charging: 0,
    tap: first.ratio / second.ratio,
    shiftDeg: first.record.number("ANG", 0),
    inService: isWindingOn(head, 0) && isWindingOn(head, 1),
  };
  assembly.addBranch(series, first.record, head.text("NAME"), "XFRRAT");
  return series.inService && second.bus.type !== "isolated";
}

/** A star about a new bus, with legs Z₁ = (Z₁₂ + Z₃₁ − Z₂₃)/2 and so on. Tells whether the first winding is connected. */
function addThreeWinding(assembly: Assembly, transformer: Transformer): boolean {
  const { head, impedances, windings } = transformer;
  const isOn = (k: number): boolean => isWindingOn(head, k);
  const star: Bus = {
    ...windings[0].bus,
    ...STAR_VOLTAGE,
    id: assembly.unusedBusId,
    name: `star ${windings.map(({ bus }) => bus.id).join("-")} ${head.text("CKT")}`.trim(),
    type: windings.some(({ bus }, k) => isOn(k) && bus.type !== "isolated") ? "pq" : "isolated",
    loadMw: 0,
    loadMvar: 0,
    shuntMw: 0,
    shuntMvar: 0,
    vm: impedances.number("VMSTAR", 1),
    vaDeg: impedances.number("ANSTAR", 0),
  };
  assembly.addBus(star, head.source);
  // A winding's table corrects its leg of the star, or under ZCOD 1 the impedance from it to the next winding.
  const correctsPairs = head.number("ZCOD", 0) === 1;
  const pairs = ["1-2", "2-3", "3-1"].map((pair, k) => {
    const impedance = impedanceOf(transformer, pair, assembly.baseMva);
    return correctsPairs ? corrected(impedance, windings[k]) : impedance;
  });
  windings.forEach(({ record, bus, ratio }, k) => {
    const leg = (part: keyof Impedance): number =>
      (pairs[k][part] + pairs[(k + 2) % 3][part] - pairs[(k + 1) % 3][part]) / 2;
    const nominal = { resistance: leg("resistance"), reactance: leg("reactance") };
    const series = {
      from: bus.id,
      to: star.id,
      ...(correctsPairs ? nominal : corrected(nominal, windings[k])),
      charging: 0,
      tap: ratio,
      shiftDeg: record.number("ANG", 0),
      inService: isOn(k),
    };
    assembly.addBranch(series, record, head.text("NAME"), "XFRRAT");
  });
  return isOn(0);
}

/**
 * A shunt at the first winding's bus. MAG1 and MAG2 are G and B on the system's base (CM 1), or the no-load loss
 * in watts and the exciting current on the first winding's own base (2).
 */
function addMagnetizing(assembly: Assembly, transformer: Transformer): void {
  const { head } = transformer;
  const [{ bus, nominal }] = transformer.windings;
  const [first, second] = [head.number("MAG1", 0), head.number("MAG2", 0)];
  const { baseMva } = assembly;
  if (unitCode(head, "CM") === 1) return assembly.addShunt(bus, first * baseMva, second * baseMva);
  const mw = first / 1e6;
  const mva = second * ratedMva(transformer, "1-2", baseMva);
  assembly.addShunt(bus, mw / nominal ** 2, -Math.sqrt(Math.max(0, mva ** 2 - mw ** 2)) / nominal ** 2);
}

import type { Bus, DcLine, DcTerminal } from "../../network/network.js";
import type { Assembly } from "./assembly.js";
import { converterDemand } from "./converter.js";
import type { RawRecord } from "./record.js";

/** One end of a DC line, and the power that it takes from its bus. */
export interface Draw {
  readonly bus: Bus;
  readonly mw: number;
  readonly mvar: number;
}

/** A DC line that can do nothing but take the given powers from its two buses. */
export function fixedTransfer(from: Draw, to: Draw): DcLine {
  const terminal = ({ bus, mvar }: Draw): DcTerminal => {
    const qMvar = 0 - mvar;
    return { qMvar, qMinMvar: qMvar, qMaxMvar: qMvar, vmSetpoint: bus.vm };
  };
  return {
    from: from.bus.id,
    to: to.bus.id,
    inService: true,
    pMw: from.mw,
    pMinMw: from.mw,
    pMaxMw: from.mw,
    lossMw: from.mw + to.mw,
    lossFraction: 0,
    fromEnd: terminal(from),
    toEnd: terminal(to),
  };
}

/** A two-terminal line becomes a fixed transfer: its schedule, with the losses and reactive demand at that schedule. */
export function addDcLines(assembly: Assembly): void {
  const section = "two-terminal DC line";
  for (let start = 0; start < assembly.lines(section).length; start += 3) {
    const [first, ...ends] = assembly.group(section, start, 3);
    const record = assembly.record(first, "dcLine");
    const mode = record.code("MDC", 0, 0, 2);
    const kiloamps = mode === 0 ? 0 : currentOf(record, mode);
    const inverterKv = record.number("VSCHD") - record.number("RCOMP", 0) * kiloamps;
    const rectifierKv = inverterKv + record.number("RDC") * kiloamps;
    const [from, to] = ends.map((line, k): Draw => {
      const converter = assembly.record(line, "converter");
      const bus = assembly.bus(converter, "IP");
      const [side, kv, sign] =
        k === 0 ? (["rectifier", rectifierKv, 1] as const) : (["inverter", inverterKv, -1] as const);
      const demand = converterDemand(converter, side, { kv, kiloamps }, bus.vm);
      assembly.note("Converters without usable bridge data take no reactive power", !demand);
      return { bus, mw: sign * kv * kiloamps + (demand?.lossMw ?? 0), mvar: demand?.mvar ?? 0 };
    });
    const name = record.text("NAME");
    assembly.addDcLine(
      { ...fixedTransfer(from, to), inService: mode > 0, ...(name !== "" && { name }) },
      first,
    );
    assembly.note(
      "Two-terminal DC lines are held at their schedule and their converters' reactive demand",
      mode > 0,
    );
  }
}

/**
 * In kA. SETVL is in amperes in mode 2. In mode 1 it is the MW at the rectifier, or if negative at the inverter,
 * whose voltages are VSCHD + (RDC − RCOMP)·I and VSCHD − RCOMP·I.
 */
function currentOf(record: RawRecord, mode: number): number {
  const [setting, voltage] = [record.number("SETVL"), record.number("VSCHD")];
  if (mode === 2) return Math.abs(setting) / 1000;
  const slope = (setting > 0 ? record.number("RDC") : 0) - record.number("RCOMP", 0);
  const current =
    (2 * Math.abs(setting)) / (voltage + Math.sqrt(voltage ** 2 + 4 * slope * Math.abs(setting)));
  if (setting === 0) return 0;
  if (Number.isFinite(current) && current > 0) return current;
  throw record.error("SETVL", `the line cannot carry ${Math.abs(setting)} MW at ${voltage} kV`);
}

import { type Assembly, LEAST_REACTANCE } from "./assembly.js";
import type { RawRecord } from "./record.js";

/** From version 36 a switching device names a set of ratings, and so has at most this many fields. */
const FIELDS_WITH_RATING_SET = 10;

export function addLines(assembly: Assembly): void {
  for (const line of assembly.lines("branch")) {
    const record = assembly.record(line, "branch");
    addLine(assembly, record, record, record.number("X"), record.isOn("STAT"));
  }
  const ratingSets = new Map(
    assembly.lines("rating set").map((line) => {
      const set = assembly.record(line, "ratingSet");
      return [set.text("RSETNAM"), set];
    }),
  );
  for (const line of assembly.lines("switching device")) {
    let record = assembly.record(line, "switchingDevice");
    if (record.fields.length > FIELDS_WITH_RATING_SET) record = assembly.record(line, "switchingDevice", 35);
    // A switching device of status 2 is stuck closed.
    const isClosed = record.code("STAT", 1, 0, 2) > 0;
    const rated = ratingSets.get(record.text("RSETNAM")) ?? record;
    addLine(assembly, record, rated, record.number("X", LEAST_REACTANCE), isClosed);
  }
}

function addLine(
  assembly: Assembly,
  record: RawRecord,
  rated: RawRecord,
  reactance: number,
  inService: boolean,
): void {
  const [from, to] = [assembly.bus(record, "I"), assembly.bus(record, "J")];
  // Up to version 27 a transformer is a branch with a ratio.
  const ratio = record.number("RATIO", 0);
  const series = {
    from: from.id,
    to: to.id,
    resistance: record.number("R", 0),
    reactance,
    charging: record.number("B", 0),
    tap: ratio || 1,
    shiftDeg: record.number("ANGLE", 0),
    inService,
  };
  assembly.addBranch(series, rated, record.text("NAME"), ratio === 0 ? "NXFRAT" : "XFRRAT");
  if (!inService || from.type === "isolated" || to.type === "isolated") return;
  assembly.note("Branches marked as bypassed keep their impedance", record.number("BP", 0) !== 0);
  const { baseMva } = assembly;
  assembly.addShunt(from, baseMva * record.number("GI", 0), baseMva * record.number("BI", 0));
  assembly.addShunt(to, baseMva * record.number("GJ", 0), baseMva * record.number("BJ", 0));
}

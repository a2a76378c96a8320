import type { Network } from "../../network/network.js";
import { validateNetwork } from "../../network/validate.js";
import { Assembly } from "./assembly.js";
import { addBuses, addGenerators, addLoads, addShunts } from "./injections.js";
import { addDcLines, addLines } from "./lines.js";
import { splitSections } from "./sections.js";
import { addSubstations } from "./substations.js";
import { addTransformers } from "./transformers.js";

/** Reads the decoded text of a PSS/E RAW file, of versions 29 to 35. */
export function parsePsse(text: string, file: string | undefined, name: string): Network {
  const assembly = new Assembly(splitSections(text, file));
  for (const add of [addBuses, addLoads, addShunts, addGenerators, addLines, addTransformers, addDcLines])
    add(assembly);
  addSubstations(assembly);
  noteUnmodelled(assembly);
  const { baseMva, buses, generators, branches, dcLines, warnings } = assembly;
  const network = { name, baseMva, buses, generators, branches, dcLines, warnings };
  return validateNetwork(network, (field, part, index) => assembly.place(field, part, index));
}

/** Zones, owners and multi-section groups are only labels, so they need no warning. */
function noteUnmodelled(assembly: Assembly): void {
  const scheduled = assembly
    .lines("area")
    .filter((line) => assembly.record(line, "area").number("PDES", 0) !== 0);
  const named = assembly.lines("GNE device").filter(({ text }) => /^\s*['"a-z]/i.test(text));
  assembly.note("Interchange schedules of areas are not enforced", scheduled.length);
  assembly.note("VSC DC lines are not modelled", Math.ceil(assembly.lines("VSC DC line").length / 3));
  assembly.note("Multi-terminal DC lines are not modelled", countMultiTerminal(assembly));
  assembly.note("FACTS devices are not modelled", assembly.lines("FACTS device").length);
  assembly.note("GNE devices are not modelled", named.length);
  assembly.note("Induction machines are not modelled", assembly.lines("induction machine").length);
}

function countMultiTerminal(assembly: Assembly): number {
  const lines = assembly.lines("multi-terminal DC line");
  let count = 0;
  for (let start = 0; start < lines.length; start++, count++) {
    const record = assembly.record(lines[start], "multiTerminal");
    for (const field of ["NCONV", "NDCBS", "NDCLN"]) start += record.code(field, 0, 0, 1000);
  }
  return count;
}

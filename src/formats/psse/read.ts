import type { Network } from "../../network/network.js";
import { validateNetwork } from "../../network/validate.js";
import { Assembly } from "./assembly.js";
import { addDcLines } from "./dc-lines.js";
import { addDevices } from "./devices.js";
import { addBuses, addGenerators, addLoads, addShunts } from "./injections.js";
import { addLines } from "./lines.js";
import { splitSections } from "./sections.js";
import { addSubstations } from "./substations.js";
import { HELD_TRANSFORMERS, addTransformers } from "./transformers.js";

const STEPS = [
  addBuses,
  addLoads,
  addShunts,
  addGenerators,
  addLines,
  addTransformers,
  addDcLines,
  addSubstations,
];

/** Reads the decoded text of a PSS/E RAW file, of versions 23 to 36. */
export function parsePsse(text: string, file: string | undefined, name: string): Network {
  const assembly = new Assembly(splitSections(text, file));
  const assembled = (): Network => {
    const { baseMva, buses, generators, branches, dcLines, warnings } = assembly;
    return validateNetwork(
      { name, baseMva, buses, generators, branches, dcLines, powerFlowRules: "psse", warnings },
      (field, part, index) => assembly.place(field, part, index),
    );
  };
  for (const add of STEPS) add(assembly);
  addDevices(assembly, assembled());
  noteUnmodelled(assembly);
  return assembled();
}

/** Zones, owners and multi-section groups are only labels, so they need no warning. */
function noteUnmodelled(assembly: Assembly): void {
  const scheduled = assembly
    .lines("area")
    .filter((line) => assembly.record(line, "area").number("PDES", 0) !== 0);
  const named = assembly.lines("GNE device").filter(({ text }) => /^\s*['"a-z]/i.test(text));
  const supplied = new Set(assembly.generators.flatMap(({ inService, bus }) => (inService ? bus : [])));
  const bare = assembly.buses.filter(({ type, id }) => type === "reference" && !supplied.has(id));
  assembly.note("Swing buses without a generator in service supply power only in a power flow", bare.length);
  assembly.note("Interchange schedules of areas are not enforced", scheduled.length);
  assembly.note("GNE devices are not modelled", named.length);
  assembly.note("Voltage droop controls are not modelled", assembly.lines("voltage droop control").length);
  assembly.note("Limits on interfaces are not enforced", assembly.lines("interface").length);
  assembly.note(HELD_TRANSFORMERS, assembly.lines("transformer adjustment").length);
}

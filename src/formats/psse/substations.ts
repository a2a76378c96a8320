import type { Assembly } from "./assembly.js";
import { endsSection } from "./sections.js";

/**
 * Gives each bus the coordinates of its substation. A substation is one line and then three lists, each of which
 * ends as a section does: its nodes, its switching devices and its terminals.
 */
export function addSubstations(assembly: Assembly): void {
  const lines = assembly.lines("substation");
  let at = 0;
  const nextList = (): typeof lines => {
    const start = at;
    while (at < lines.length && !endsSection(lines[at])) at++;
    return lines.slice(start, at++);
  };
  while (at < lines.length && !endsSection(lines[at])) {
    const substation = assembly.record(lines[at++], "substation");
    const [nodes] = [nextList(), nextList(), nextList()];
    assembly.note("Switches within substations are not read: each bus stays whole", true);
    const [latitude, longitude] = [substation.number("LATI", 0), substation.number("LONG", 0)];
    // PSS/E writes 0, 0 where no place was entered, and some programs write the coordinates of a drawing.
    if ((latitude === 0 && longitude === 0) || Math.abs(latitude) > 90 || Math.abs(longitude) > 360) continue;
    for (const line of nodes) {
      const node = assembly.record(line, "node");
      if (node.number("I", 0) !== 0) Object.assign(assembly.bus(node, "I"), { latitude, longitude });
    }
  }
}

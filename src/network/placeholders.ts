import { finding } from "../core/wording.js";
import type { Generator } from "./network.js";

/** PSS/E writes ±9999 MW for a limit that nobody entered, and other programs 10000 or 99999. No unit is that large. */
const PLACEHOLDER_MW = 9999;

function isPlaceholder(mw: number): boolean {
  return mw >= PLACEHOLDER_MW && mw !== Infinity;
}

function sentence(
  lead: string,
  generators: readonly Generator[],
  applies: (generator: Generator) => boolean,
): string[] {
  return finding(
    lead,
    [...generators.entries()].filter(([, generator]) => generator.inService && applies(generator)),
    ([row, { name, bus }]) => `generator ${name ?? row + 1} at bus ${bus}`,
  );
}

/**
 * The generators with 0 in the place of a minimum that is a placeholder. Once there are costs, such a minimum would
 * let a dear unit earn money as a load of 9,999 MW.
 */
export function replacePlaceholders(generators: readonly Generator[]): {
  generators: Generator[];
  warnings: string[];
} {
  return {
    generators: generators.map((generator) =>
      isPlaceholder(-generator.pMinMw) ? { ...generator, pMinMw: Math.min(0, generator.pMaxMw) } : generator,
    ),
    warnings: [
      ...sentence(
        "A minimum output (PB) of -9999 MW or less is a placeholder for no limit entered, and is taken as 0, for",
        generators,
        ({ pMinMw }) => isPlaceholder(-pMinMw),
      ),
      ...sentence(
        "A maximum output (PT) of 9999 MW or more may be a placeholder too, and is kept, for",
        generators,
        ({ pMinMw, pMaxMw }) => isPlaceholder(-pMinMw) && isPlaceholder(pMaxMw),
      ),
    ],
  };
}

/** For a case that has its own costs, whose author may mean the limit. */
export function placeholderWarnings(generators: readonly Generator[]): string[] {
  return sentence(
    "A minimum output of -9999 MW or less looks like a placeholder, but is kept and lets the unit run as a load, for",
    generators,
    ({ pMinMw, cost }) => cost !== undefined && isPlaceholder(-pMinMw),
  );
}

import type { Problem } from "../model/problem.js";

// What is still to do when a search has ended, in seconds of a present-day core. The figures are rough: they fit days
// on 1,354 to 6,470 buses to within a factor of two.

/** To check, settle and list one bus or branch in one period. */
const PER_ELEMENT = 5e-6;
/** The same for a resource, with its best responses. */
const PER_RESOURCE = 1e-4;
/** To check one branch after one outage. It is three times the usual, since a check that is cut short loses the schedule. */
const PER_PAIR = 3e-7;

/** The time to keep back for the check of a schedule, and for its settlement under one rule. */
export function finishingSeconds({
  network,
  nodes,
  resources,
  timeline,
}: Problem): Record<"check" | "settle", number> {
  const branches = network?.monitor.rules[0].grid.branches.length ?? 0;
  return {
    check: PER_PAIR * branches * (network?.outages?.summary.outages ?? 0),
    settle: timeline.periods * (PER_ELEMENT * (nodes.length + branches) + PER_RESOURCE * resources.length),
  };
}

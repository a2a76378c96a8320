import type { CommandEntry, SolvingCommand } from "../frame/command.js";

/** The commands that solve one input, and so those that `batch` can run. */
export const solvingCommands: Readonly<Record<string, CommandEntry<SolvingCommand>>> = {
  price: { summary: "clear a market and price it", load: () => import("./price.js") },
  bound: { summary: "prove a lower bound on the cost of an AC network", load: () => import("./bound.js") },
  opf: { summary: "find the least-cost dispatch and nodal prices", load: () => import("./opf.js") },
  powerflow: {
    summary: "solve the AC power flow at the file's set points",
    load: () => import("./powerflow.js"),
  },
  poly: { summary: "bound a polynomial optimization problem", load: () => import("./poly.js") },
};

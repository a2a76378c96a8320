import { readPolynomialProblem } from "../../files/read-polynomial.js";
import { boundPolynomial } from "../../polynomial/methods/bound.js";
import { METHOD_CHOICES, type PolynomialOptions } from "../../polynomial/methods/options.js";
import type { PolynomialProblem } from "../../polynomial/methods/problem/problem.js";
import type { PolynomialResult } from "../../polynomial/methods/result.js";
import { viewPolynomial } from "../../report/views/polynomial.js";
import type { SolvingCommand } from "../frame/command.js";
import { choiceFlag, numberFlag } from "../options/flags.js";
import { encodingFlag } from "../options/network-input.js";

type Flags = Pick<PolynomialOptions, "method" | "degree" | "polya"> & { readonly encoding?: string };

export const command: SolvingCommand<Flags, PolynomialProblem, PolynomialResult> = {
  arguments: { "<problem>": "a polynomial problem in a .pop file" },
  flags: [
    choiceFlag("--method <name>", "the relaxation (default qm-sos), or all to compare them", METHOD_CHOICES),
    numberFlag("--degree <d>", "the largest degree in the relaxation (default: the least possible)", {
      min: 1,
      integer: true,
    }),
    numberFlag("--polya <r>", "for the po- methods, the power of Pólya's multiplier (default 0)", {
      min: 0,
      integer: true,
    }),
    encodingFlag,
  ],
  examples: [
    "poly cases/crate.pop",
    "poly cases/crate.pop --method all",
    "poly cases/crate.pop --method po-sdsos --degree 5",
  ],
  read: (path, { encoding }) => readPolynomialProblem(path, { encoding }),
  solve: (problem, { method, degree, polya }, run) =>
    boundPolynomial(problem, { method, degree, polya, ...run }),
  view: viewPolynomial,
  figures: async (result) => (await import("../../report/figures/polynomial.js")).polynomialFigures(result),
};

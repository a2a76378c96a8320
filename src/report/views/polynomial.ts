import type { PolynomialProblem } from "../../polynomial/methods/problem/problem.js";
import type { MethodResult, PolynomialResult } from "../../polynomial/methods/result.js";
import { formatCount, formatPercent, formatSignificant } from "../format.js";
import { table, type Table, type View } from "../view.js";

export function viewPolynomial(result: PolynomialResult, problem: PolynomialProblem): View {
  const { sense, lowerBound, upperBound, certified, point, methods, provenOptimal } = result;
  const [bound, value] = sense === "minimize" ? [lowerBound, upperBound] : [upperBound, lowerBound];
  const facts: [string, string][] = [
    ["Problem", `${problem.name}, ${formatCount(problem.variables.length, "variable")}`],
    [
      sense === "minimize" ? "Lower bound" : "Upper bound",
      `${formatSignificant(bound)}, ${certified ? "certified" : "the solver's estimate, not certified"}`,
    ],
    ["Best point", value === null ? "none found" : formatSignificant(value)],
  ];
  if (!provenOptimal && result.gapPercent !== null) facts.push(["Gap", formatPercent(result.gapPercent, 3)]);
  if (methods.length === 1) facts.push(["Relaxation", describeRelaxation(result)]);
  const pointTable = table({
    title: "Point",
    file: "point",
    rows: Object.entries(point ?? {}),
    rank: { label: "largest", score: ([, x]) => Math.abs(x) },
    columns: [
      { name: "variable", title: "Variable", value: ([name]) => name },
      { name: "value", title: "Value", digits: 6, value: ([, x]) => x },
    ],
  });
  return {
    headline: headline(result),
    facts,
    tables: [methodTable(methods), pointTable],
    notes: skipped(methods),
  };
}

function headline({ sense, lowerBound, upperBound, certified, provenOptimal }: PolynomialResult): string {
  const optimum = sense === "minimize" ? "minimum" : "maximum";
  if (provenOptimal)
    return `The ${optimum} is ${formatSignificant(sense === "minimize" ? upperBound : lowerBound)}: the point below is proven optimal.`;
  const subject = `${certified ? "The" : "By the solver's estimate, the"} ${optimum}`;
  if (lowerBound === null) return `${subject} is at most ${formatSignificant(upperBound)}.`;
  if (upperBound === null) return `${subject} is at least ${formatSignificant(lowerBound)}.`;
  return `${subject} lies between ${formatSignificant(lowerBound)} and ${formatSignificant(upperBound)}.`;
}

function describeRelaxation({ method, degree, polya, size }: PolynomialResult): string {
  const counts = size && [
    formatCount(size.variables, "variable"),
    formatCount(size.constraints, "constraint"),
    formatCount(size.cones, "cone"),
  ];
  return `${method} at degree ${degree}${polya > 0 ? `, Pólya power ${polya}` : ""}: ${counts?.join(", ")}`;
}

function methodTable(methods: readonly MethodResult[]): Table {
  return table({
    title: "Methods",
    file: "methods",
    rows: methods,
    shownIn: methods.length > 1 ? undefined : [],
    columns: [
      { name: "method", title: "Method", value: ({ method }) => method },
      { name: "degree", title: "Degree", value: ({ degree }) => degree },
      { name: "status", title: "Status", value: ({ status }) => status },
      { name: "bound", title: "Bound", digits: 5, value: ({ bound }) => bound },
      {
        name: "certified",
        title: "Certified",
        value: ({ bound, certified }) => (bound === null ? null : certified),
      },
      { name: "variables", title: "Variables", digits: 0, value: ({ size }) => size?.variables },
      { name: "constraints", title: "Constraints", digits: 0, value: ({ size }) => size?.constraints },
      { name: "cones", title: "Cones", digits: 0, value: ({ size }) => size?.cones },
      { name: "seconds", title: "Time", unit: "s", digits: 3, value: ({ seconds }) => seconds },
    ],
  });
}

/** One note for each reason, since several methods are mostly skipped for the same one. */
function skipped(methods: readonly MethodResult[]): string[] {
  const byReason = new Map<string, string[]>();
  for (const { method, status, message = "" } of methods) {
    const reason = message.replace(method, "it");
    if (status === "skipped") byReason.set(reason, [...(byReason.get(reason) ?? []), method]);
  }
  return Array.from(byReason, ([reason, names]) => `Skipped ${names.join(", ")}: ${reason}.`);
}

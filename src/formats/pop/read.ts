import { Fields } from "../../core/fields.js";
import { InputError, type InputPlace } from "../../core/input-error.js";
import { checkLimit, limits } from "../../core/limits.js";
import { didYouMean, quote } from "../../core/wording.js";
import {
  toTerms,
  type PolynomialProblem,
  type PolynomialTerm,
} from "../../polynomial/methods/problem/problem.js";
import { decodeText, type TextOptions } from "../text/decode.js";
import { fileStem } from "../text/file-name.js";
import { LineReader, NAME, type Scope } from "./expression.js";

const VERSION = 1;
const KEYWORD =
  /^(version|variables?|minimi[sz]e|maximi[sz]e|min|max|subject\s+to|s\.t\.)(?![\p{L}\p{N}_])\s*:?/iu;

interface Statement {
  /** In lower case; empty for a constraint. */
  readonly keyword: string;
  readonly text: string;
  readonly place: InputPlace;
}

/** Reads a polynomial problem from the text or the bytes of a `.pop` file. */
export function parsePolynomialProblem(
  input: string | Uint8Array,
  options: TextOptions = {},
): PolynomialProblem {
  new Fields(options, "", ["file", "encoding"]);
  const { file } = options;
  const scope: Scope = { variables: new Map(), termsFormed: 0 };
  const constraints = { inequalities: [] as PolynomialTerm[][], equalities: [] as PolynomialTerm[][] };
  let goal: Pick<PolynomialProblem, "sense" | "objective"> | undefined;
  let subjectTo: InputPlace | undefined;
  let last: InputPlace = { file, line: 1 };
  for (const { keyword, text, place } of statements(decodeText(input, options), file, scope)) {
    const refuse = (reason: string): never => {
      throw new InputError(reason, place);
    };
    last = place;
    if (keyword === "version") {
      if (text !== String(VERSION))
        refuse(`this is version ${quote(text)} of the format, and gridcone reads version ${VERSION}`);
    } else if (keyword.startsWith("variable")) declare(text, scope, place);
    else if (keyword.startsWith("m")) {
      if (scope.variables.size === 0) refuse('a line such as "variables x y" must come before the objective');
      if (goal) refuse("there is already an objective");
      const reader = new LineReader(text, scope, place);
      goal = {
        sense: keyword.startsWith("min") ? "minimize" : "maximize",
        objective: toTerms(reader.expression()),
      };
      if (reader.relation()) refuse('the objective holds a relation: constraints go after "subject to"');
    } else if (!goal) {
      const [word] = text.split(/\s/, 1);
      refuse(
        keyword
          ? '"minimize" or "maximize" must come before the constraints'
          : `expected "variables", "minimize" or "maximize", not ${quote(word)}${didYouMean(word, ["variables", "minimize", "maximize"])}`,
      );
    } else {
      if (keyword) subjectTo ??= place;
      if (!subjectTo) refuse('expected "subject to"; a statement takes one line');
      if (text !== "") addConstraints(new LineReader(text, scope, place), constraints);
    }
  }
  if (!goal) throw new InputError('the file ends without a "minimize" or "maximize" line', last);
  if (subjectTo && constraints.inequalities.length + constraints.equalities.length === 0) {
    throw new InputError('no constraint follows "subject to": the file may be cut short', subjectTo);
  }
  return {
    name: file === undefined ? "problem" : fileStem(file),
    variables: [...scope.variables.keys()],
    ...goal,
    ...constraints,
  };
}

function* statements(text: string, file: string | undefined, { variables }: Scope): Generator<Statement> {
  const lines = text.split("\n", limits.rows + 1);
  checkLimit(lines.length, limits.rows, "lines", { file });
  for (const [k, line] of lines.entries()) {
    const content = line.split("#", 1)[0].trim().replace(/;$/, "");
    if (content === "") continue;
    const match = KEYWORD.exec(content);
    // A variable may be called "min".
    const isKeyword = match !== null && !variables.has(match[1]);
    yield {
      keyword: isKeyword ? match[1].toLowerCase() : "",
      text: content.slice(isKeyword ? match[0].length : 0).trim(),
      place: { file, line: k + 1 },
    };
  }
}

function declare(text: string, { variables }: Scope, place: InputPlace): void {
  const names = text.split(/[\s,]+/, limits.rows + 1).filter((name) => name !== "");
  checkLimit(variables.size + names.length, limits.rows, "variables", place);
  if (names.length === 0) throw new InputError("no variable is named", place);
  for (const name of names) {
    if (!NAME.test(name))
      throw new InputError(`${quote(name)} is no name: use a letter, and then letters, digits or _`, place);
    if (variables.has(name)) throw new InputError(`the variable ${quote(name)} is named twice`, place);
    variables.set(name, variables.size);
  }
}

/** One relation, or a chain such as 0 <= x <= 1. */
function addConstraints(
  reader: LineReader,
  into: Record<"inequalities" | "equalities", PolynomialTerm[][]>,
): void {
  let left = reader.expression();
  const first = reader.relation() ?? reader.fail("a constraint needs <=, >= or ==");
  for (let relation: typeof first | undefined = first; relation; relation = reader.relation()) {
    if (relation !== first) reader.fail(`a chain of relations must keep to ${first}`);
    const right = reader.expression();
    into[relation === "==" ? "equalities" : "inequalities"].push(
      toTerms(relation === "<=" ? right.minus(left) : left.minus(right)),
    );
    left = right;
  }
}

import { InputError, type InputPlace } from "../../core/input-error.js";
import { checkLimit, limits } from "../../core/limits.js";
import { didYouMean, quote } from "../../core/wording.js";
import { Polynomial } from "../../polynomial/polynomial.js";

export const NAME: RegExp = /^[\p{L}_][\p{L}\p{M}\p{Nd}_₀-₉]*$/u;
const NUMBER = /^\.?\d/;
const TOKEN = /(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?|[\p{L}_][\p{L}\p{M}\p{Nd}_₀-₉]*|[<>=!]=|=[<>]|\*\*|\S/gu;

/** Other spellings of the operators, as word processors and other languages have them. */
const SPELLINGS: Readonly<Record<string, string>> = {
  ...{ "**": "^", "×": "*", "·": "*", "⋅": "*", "−": "-", "–": "-" },
  ...{ "=": "==", "≤": "<=", "=<": "<=", "≥": ">=", "=>": ">=" },
};

export type Relation = "<=" | ">=" | "==";

/** The terms that multiplying out may form in one file. */
const MOST_TERMS = 1_000_000;

/** What the lines of one file share. */
export interface Scope {
  readonly variables: Map<string, number>;
  termsFormed: number;
}

/** Reads sums of products of powers, and multiplies them out. */
export class LineReader {
  private readonly tokens: string[];
  private next: number = 0;

  constructor(
    text: string,
    private readonly scope: Scope,
    private readonly place: InputPlace,
  ) {
    checkLimit(text.length, limits.cells, "characters on one line", place);
    this.tokens = (text.match(TOKEN) ?? []).map((token) =>
      Object.hasOwn(SPELLINGS, token) ? SPELLINGS[token] : token,
    );
  }

  expression(depth: number = 0): Polynomial {
    checkLimit(depth, limits.nesting, "brackets within brackets", this.place);
    const summands = [this.product(depth)];
    while (this.peek() === "+" || this.peek() === "-") summands.push(this.product(depth));
    return summands.length === 1 ? summands[0] : Polynomial.sum(summands);
  }

  /** The relation that comes next, or none at the end of the line. */
  relation(): Relation | undefined {
    const token = this.peek();
    if (token === undefined) return undefined;
    if (token !== "<=" && token !== ">=" && token !== "==") return this.unexpected();
    this.next++;
    return token;
  }

  fail(reason: string): never {
    throw new InputError(reason, this.place);
  }

  private peek(): string | undefined {
    return this.tokens[this.next];
  }

  private take(token: string): boolean {
    if (this.peek() !== token) return false;
    this.next++;
    return true;
  }

  private product(depth: number): Polynomial {
    let result = this.power(depth);
    for (;;) {
      if (this.take("*")) result = this.multiply(result, this.power(depth));
      else if (this.take("/")) {
        const { degree, terms } = this.power(depth);
        if (degree > 0) this.fail("dividing by a variable gives no polynomial");
        if (terms.length === 0) this.fail("division by zero");
        result = this.checked(
          Polynomial.of(result.terms.map((term) => ({ ...term, re: term.re / terms[0].re }))),
        );
      } else return result;
    }
  }

  /** With its signs, which bind less tightly: −x² is −(x²). */
  private power(depth: number): Polynomial {
    let negative = false;
    while (this.peek() === "+" || this.peek() === "-")
      negative = negative !== (this.tokens[this.next++] === "-");
    const base = this.operand(depth);
    const result = this.take("^") ? this.raise(base, depth) : base;
    if (this.peek() === "^") this.fail("a power of a power needs brackets");
    return negative ? result.scaled(-1) : result;
  }

  private raise(base: Polynomial, depth: number): Polynomial {
    const sign = this.take("-") ? -1 : 1;
    const { degree, terms } = this.operand(depth);
    const exponent = sign * (terms[0]?.re ?? 0);
    if (degree > 0) this.fail("a variable in an exponent gives no polynomial");
    if (base.degree === 0) return this.checked(Polynomial.constant((base.terms[0]?.re ?? 0) ** exponent));
    if (!Number.isInteger(exponent) || exponent < 0)
      this.fail(`the power of a variable must be a whole number, 0 or more, not ${exponent}`);
    this.checkDegree(base.degree * exponent);
    let result = Polynomial.ONE;
    for (let k = 0; k < exponent; k++) result = this.multiply(result, base);
    return result;
  }

  private operand(depth: number): Polynomial {
    const token = this.peek();
    if (token === undefined)
      return this.fail("the line ends in the middle of an expression; a statement takes one line");
    if (this.take("(")) {
      const inner = this.expression(depth + 1);
      if (this.take(")")) return inner;
      return this.peek() === undefined ? this.fail("a bracket is not closed") : this.unexpected();
    }
    if (!NUMBER.test(token) && !NAME.test(token))
      return this.fail(`expected a number, a variable or a bracket, not ${quote(token)}`);
    this.next++;
    if (NUMBER.test(token)) return this.checked(Polynomial.constant(Number(token)));
    const variable = this.scope.variables.get(token);
    if (variable !== undefined) return Polynomial.variable(variable);
    if (this.peek() === "(")
      return this.fail(`${quote(token)} is no variable, and a polynomial has no functions`);
    return this.fail(
      `${quote(token)} is not among the variables${didYouMean(token, this.scope.variables.keys())}`,
    );
  }

  private unexpected(): never {
    const token = this.peek() ?? "";
    if (token === "<" || token === ">") this.fail(`a strict inequality has no optimum: write ${token}=`);
    if (token === ",") this.fail("unexpected comma: write decimals with a point, and one constraint a line");
    const isOperand = token === "(" || NAME.test(token) || NUMBER.test(token);
    return this.fail(
      isOperand ? `an operator such as * is missing before ${quote(token)}` : `unexpected ${quote(token)}`,
    );
  }

  private multiply(first: Polynomial, second: Polynomial): Polynomial {
    this.checkDegree(first.degree + second.degree);
    this.scope.termsFormed += first.terms.length * second.terms.length;
    checkLimit(this.scope.termsFormed, MOST_TERMS, "terms from multiplying out", this.place);
    return this.checked(first.times(second));
  }

  private checkDegree(degree: number): void {
    if (degree > limits.degree) this.fail(`the degree is ${degree}, and the limit is ${limits.degree}`);
  }

  private checked(polynomial: Polynomial): Polynomial {
    if (polynomial.terms.every(({ re }) => Math.abs(re) <= limits.magnitude)) return polynomial;
    return this.fail(`a number is undefined, or past the limit of ${limits.magnitude}`);
  }
}

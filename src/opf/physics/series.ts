import { complex, minus, over, polar, times, timesConjugate, type Complex } from "../../network/complex.js";
import type { GridBranch } from "../../network/grid.js";
import { term, type Variable } from "../../solver/expression.js";
import type { ComplexExpression } from "../../solver/model.js";

/**
 * The series-flow coordinates of a pair of buses. With E = V_from/T the voltage behind the transformer of the
 * pair's first branch and I the current in its impedance z, they are |V_from|², S = E·conj(I) and |I|². Every
 * voltage and current of the pair is a combination of E and I, so every power is linear in them, without 1/z.
 */
export interface Series {
  readonly branch: GridBranch;
  readonly wFrom: Variable;
  readonly wTo: Variable;
  readonly p: Variable;
  readonly q: Variable;
  readonly current: Variable;
}

/** e·E + i·I */
interface Phasor {
  readonly e: Complex;
  readonly i: Complex;
}

const ZERO = complex(0);
const ONE = complex(1);

/** a·conj(b) */
function product({ branch, wFrom, p, q, current }: Series, a: Phasor, b: Phasor): ComplexExpression {
  const ee = timesConjugate(a.e, b.e);
  const ei = timesConjugate(a.e, b.i);
  const ie = timesConjugate(a.i, b.e);
  const ii = timesConjugate(a.i, b.i);
  const behindTap = 1 / (branch.tap * branch.tap);
  return {
    re: term(wFrom, ee.re * behindTap)
      .addTerm(p, ei.re + ie.re)
      .addTerm(q, ie.im - ei.im)
      .addTerm(current, ii.re),
    im: term(wFrom, ee.im * behindTap)
      .addTerm(p, ei.im + ie.im)
      .addTerm(q, ei.re - ie.re)
      .addTerm(current, ii.im),
  };
}

/** V_from and V_to, each divided by tap·e^(j·shift). */
function fromVoltage({ branch }: Series, tap: number = 1, shift: number = 0): Phasor {
  return { e: polar(branch.tap / tap, branch.shift - shift), i: ZERO };
}

function toVoltage({ branch }: Series, tap: number = 1, shift: number = 0): Phasor {
  const e = polar(1 / tap, -shift);
  return { e, i: times(e, complex(-branch.resistance, -branch.reactance)) };
}

/** W = V_from·conj(V_to) */
export function voltageProduct(series: Series): ComplexExpression {
  return product(series, fromVoltage(series), toVoltage(series));
}

/** The power that enters a branch of the pair at its own from and to end: equations (5) and (6). */
export function endFlows(series: Series, branch: GridBranch): [ComplexExpression, ComplexExpression] {
  const { tap, shift, resistance, reactance, charging } = branch;
  const aligned = branch.from === series.branch.from;
  let sent: ComplexExpression;
  let returned: ComplexExpression;
  if (branch === series.branch) {
    sent = { re: term(series.p), im: term(series.q) };
    returned = {
      re: term(series.p, -1).addTerm(series.current, resistance),
      im: term(series.q, -1).addTerm(series.current, reactance),
    };
  } else {
    const near = (aligned ? fromVoltage : toVoltage)(series, tap, shift);
    const far = (aligned ? toVoltage : fromVoltage)(series);
    sent = product(series, near, currentBetween(near, far, branch));
    returned = product(series, far, currentBetween(far, near, branch));
  }
  sent.im.addTerm(aligned ? series.wFrom : series.wTo, -charging / (2 * tap * tap));
  returned.im.addTerm(aligned ? series.wTo : series.wFrom, -charging / 2);
  return [sent, returned];
}

function currentBetween(a: Phasor, b: Phasor, { resistance, reactance }: GridBranch): Phasor {
  const admittance = over(ONE, complex(resistance, reactance));
  return { e: times(minus(a.e, b.e), admittance), i: times(minus(a.i, b.i), admittance) };
}

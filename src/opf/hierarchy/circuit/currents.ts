// The circuit equations as polynomials, in whatever variables a hierarchy gives the voltages.
import { complex, type Complex, over, polar } from "../../../network/complex.js";
import type { Grid, GridBranch } from "../../../network/grid.js";
import { compareMonomials } from "../../../polynomial/monomial.js";
import { Polynomial } from "../../../polynomial/polynomial.js";
import type { Neighbourhood } from "./neighbourhood.js";

/** Each bus's voltage as a linear polynomial. */
export type VoltageForms = (bus: number) => Polynomial;

/** What is left of two coefficients that agree to this share is their rounding. */
const ROUNDING = 1e-15;

/** first − second, without the terms that cancel but for rounding. */
export function difference(first: Polynomial, second: Polynomial): Polynomial {
  const { terms } = first;
  let position = 0;
  const kept = first.minus(second).terms.filter(({ monomial, re, im }) => {
    while (position < terms.length && compareMonomials(terms[position].monomial, monomial) < 0) position++;
    const term = terms[position];
    if (!term || compareMonomials(term.monomial, monomial) !== 0) return true;
    return Math.abs(re) + Math.abs(im) > ROUNDING * (Math.abs(term.re) + Math.abs(term.im));
  });
  return Polynomial.of(kept);
}

/** ratio·near − far */
export function voltageDrop(near: Polynomial, ratio: Complex, far: Polynomial): Polynomial {
  return difference(near.scaled(ratio.re, ratio.im), far);
}

/** The current that enters a branch at one of its buses. That in its impedance is (V_from/T − V_to)/z. */
export function endCurrent(branch: GridBranch, bus: number, voltage: VoltageForms): Polynomial {
  const { from, to, resistance, reactance, charging, tap, shift } = branch;
  const ratio = polar(1 / tap, -shift);
  const admittance = over(complex(1), complex(resistance, reactance));
  const series = voltageDrop(voltage(from), ratio, voltage(to)).scaled(admittance.re, admittance.im);
  const shunt = voltage(bus).scaled(0, charging / (bus === to ? 2 : 2 * tap * tap));
  return bus === to ? shunt.minus(series) : shunt.plus(series.scaled(ratio.re, -ratio.im));
}

/** The complex power that enters a branch at one of its buses. */
export function endPower(branch: GridBranch, bus: number, voltage: VoltageForms): Polynomial {
  return voltage(bus).times(endCurrent(branch, bus, voltage).conjugate());
}

/** The currents that a bus sends into its shunt and into each of its branches. */
export function leavingCurrents(
  grid: Grid,
  { bus, branches }: Neighbourhood,
  voltage: VoltageForms,
): Polynomial[] {
  const { conductance, susceptance } = grid.buses[bus];
  return [
    voltage(bus).scaled(conductance, susceptance),
    ...branches.map((branch) => endCurrent(branch, bus, voltage)),
  ];
}

export function injectedPower(grid: Grid, around: Neighbourhood, voltage: VoltageForms): Polynomial {
  return voltage(around.bus).times(Polynomial.sum(leavingCurrents(grid, around, voltage)).conjugate());
}

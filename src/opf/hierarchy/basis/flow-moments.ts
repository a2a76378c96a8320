import type { Moments } from "../../../polynomial/moments.js";
import {
  complexVariable,
  conjugateVariable,
  type Monomial,
  multiplyMonomials,
} from "../../../polynomial/monomial.js";
import { constant, term } from "../../../solver/expression.js";
import type { SocFlows } from "../../physics/soc.js";
import type { Phasors } from "./phasors.js";

/** z·conj(z′) of two complex variables. */
function crossMonomial(first: number, second: number): Monomial {
  return multiplyMonomials([complexVariable(first)], [conjugateVariable(complexVariable(second))]);
}

/** Makes the variables of the cone relaxation the moments of degree 2 of each bus and each pair. */
export function defineFlowMoments(moments: Moments, phasors: Phasors, flows: SocFlows): void {
  flows.w.forEach((w, bus) => moments.define(crossMonomial(bus, bus), { re: term(w), im: constant(0) }));
  flows.series.forEach(({ branch, p, q, current }, pair) => {
    const { from, to, resistance, reactance, tap, shift } = branch;
    moments.define(crossMonomial(from, to), flows.product(pair));
    const link = phasors.between(from, to);
    if (!link) return;
    // The link is D = c·I with c = z/scale, and V_to = E − z·I, where E = V_from/T and S = E·conj(I).
    const [a, b] = [resistance / link.scale, reactance / link.scale];
    const squared = term(current, a * a + b * b);
    const [re, im] = [term(p, a).addTerm(q, b), term(q, a).addTerm(p, -b)];
    const [cos, sin] = [tap * Math.cos(shift), tap * Math.sin(shift)];
    moments.define(crossMonomial(link.variable, link.variable), { re: squared, im: constant(0) });
    moments.define(crossMonomial(from, link.variable), {
      re: re.times(cos).add(im, -sin),
      im: im.times(cos).add(re, sin),
    });
    moments.define(crossMonomial(to, link.variable), { re: re.times(1).add(squared, -link.scale), im });
  });
}

// Sizes of the structured relaxations from the graph alone, so that a refusal costs nothing. They are meant to be
// within a factor of two, on the high side.
import { sumOf } from "../../core/sum.js";
import type { Grid } from "../../network/grid.js";
import type { GramCone } from "../../polynomial/blocks.js";
import { countMonomials } from "../../polynomial/monomial.js";
import { SizeEstimate } from "../../polynomial/size.js";
import { coveringCliques, type Neighbourhood } from "./circuit/neighbourhood.js";
import type { Strengthening } from "./hermitian/sdp.js";

/** The share of a moment matrix's minors that some constraint has a stake in. */
const MINORS_KEPT = 0.5;
/** Voltage limits at each bus, and limits on P and Q at some. */
const INEQUALITIES_PER_BUS = 3;

function socSize({ buses, branches, generators }: Grid): SizeEstimate {
  const size = new SizeEstimate();
  size.variables = buses.length + 3 * branches.length + 2 * generators.length;
  size.constraints = 2 * buses.length + 12 * branches.length;
  size.cones = 3 * branches.length;
  return size;
}

/** How many pairs of a neighbourhood's buses a branch joins. */
function joinedPairs({ buses }: Neighbourhood, all: readonly Neighbourhood[]): number {
  const members = new Set(buses);
  return sumOf(buses, (bus) => all[bus].buses.filter((other) => other < bus && members.has(other)).length);
}

export function socLevelTwoSize(grid: Grid, neighbourhoods: readonly Neighbourhood[]): SizeEstimate {
  const size = socSize(grid);
  for (const around of neighbourhoods) {
    const order = around.buses.length;
    // A constraint of the bus meets each coupled product V_a·conj(V_b) with each of its own terms.
    const moments = 3 * order * (order + joinedPairs(around, neighbourhoods));
    size.variables += moments;
    size.constraints += 3 * moments;
    size.cones += moments;
    size.denseEntries += order ** 4;
  }
  return size;
}

export function sdpSize(grid: Grid, strengthening?: Strengthening): SizeEstimate {
  const { capped = [], raised = [], cliqueLimit } = strengthening ?? {};
  const size = socSize(grid);
  for (const { vertices, separator } of coveringCliques(grid, capped, cliqueLimit).cliques) {
    size.addBlock(vertices.length, "sos", 1, true);
    size.variables += vertices.length ** 2;
    size.constraints += separator.length ** 2;
    // The entries among the separator's moments are the parent's.
    size.denseEntries -= separator.length ** 4 / 2;
  }
  for (const { buses, passive } of raised) {
    const variables = buses.length - Number(passive);
    const products = (variables * (variables + 1)) / 2;
    size.addBlock(products, "sos", 1, true);
    // This block has twice the rows, but the same variables, and so it fills nothing more.
    size.constraints += (variables ** 2 * (variables ** 2 + 1)) / 2;
    size.denseEntries += products ** 4 / 2;
    size.addBlock(variables, "sos", 2 + 2 * buses.length, true);
    size.variables += products ** 2;
  }
  return size;
}

/** `dsos`, `sdsos` and `sos` in their structured form. */
export function realSize(
  grid: Grid,
  neighbourhoods: readonly Neighbourhood[],
  level: number,
  cone: GramCone,
): SizeEstimate {
  const size = socSize(grid);
  size.addBlock(2, cone, 4 * grid.branches.length + 2 * grid.generators.length);
  if (cone === "sos") {
    for (const { vertices } of coveringCliques(grid, level > 1 ? neighbourhoods : []).cliques) {
      size.addBlock(2 * vertices.length, cone);
    }
  } else size.addBlock(2, cone, 4 * grid.branches.length);
  if (level === 1) return size;
  for (const around of neighbourhoods) {
    const order = around.buses.length;
    const pairs = joinedPairs(around, neighbourhoods);
    const count = (degree: number): number =>
      cone === "sos" ? countMonomials(2 * order - 1, degree) : coupledMonomials(order, pairs, degree);
    /** The monomials whose degree is at most this, and of its parity. */
    const basis = (degree: number): number => (degree < 0 ? 0 : count(degree) + basis(degree - 2));
    const before = size.constraints;
    for (const degree of [level, level - 1]) {
      size.addBlock(basis(degree), cone, cone === "sos" ? 1 : MINORS_KEPT);
      size.addBlock(basis(degree - 1), cone, INEQUALITIES_PER_BUS);
    }
    size.variables += (size.constraints - before) / 4;
  }
  return size;
}

/** Of exactly that degree in Re V and Im V of one bus, of a joined pair, or of a triangle around the centre. */
function coupledMonomials(buses: number, pairs: number, degree: number): number {
  if (degree === 0) return 1;
  const [one, two, three] = [1, 3, 5].map((variables) => countMonomials(variables, degree));
  return buses * one + pairs * (two - 2 * one) + (pairs - buses + 1) * (three - 3 * two + 3 * one);
}

import { complex, type Complex, over, polar } from "../../../network/complex.js";
import type { Grid } from "../../../network/grid.js";
import { type BusPair, impedanceMagnitude } from "../../../network/pairs.js";
import type { ChordalExtension } from "../../../polynomial/chordal.js";
import type { Interval } from "../../../polynomial/interval.js";
import { ROUNDING_MARGIN } from "../../physics/physics.js";
import type { ImpliedBounds } from "../../physics/implied-bounds.js";

/** The difference (ratio·V_from − V_to)/scale between two buses, as a complex variable. */
export interface Link {
  readonly variable: number;
  readonly from: number;
  readonly to: number;
  readonly ratio: Complex;
  readonly scale: number;
  /** The impedance of a path between the two. */
  readonly distance: number;
  /** A limit on |ratio·V_from − V_to|. */
  readonly reach: number;
}

/**
 * The complex variables of a relaxation: the voltage of bus k is variable k, and the links follow. Across a
 * small impedance two voltages nearly agree, and the power that flows is in digits that a solver cannot keep.
 * A matrix over one voltage and the differences from it says the same, with steps of one size.
 */
export class Phasors {
  /** By variable. */
  readonly modulus: Interval[];
  private readonly busCount: number;
  private readonly byEnds: Map<number, Link> = new Map();
  private readonly links: Link[] = [];

  /** At first there are no links. */
  constructor(grid: Grid, implied: ImpliedBounds) {
    this.busCount = grid.buses.length;
    this.modulus = grid.buses.map(({ vmMin }, bus) => [vmMin, implied.voltage[bus]]);
  }

  between(first: number, second: number): Link | undefined {
    return this.byEnds.get(this.key(first, second));
  }

  /** The link that a variable stands for; none for a voltage. */
  linkOf(variable: number): Link | undefined {
    return variable < this.busCount ? undefined : this.links[variable - this.busCount];
  }

  /** Links pairs of a chordal extension: across their branch, or else by the shortest way through an eliminated bus. */
  linkPairs(grid: Grid, pairs: readonly BusPair[], implied: ImpliedBounds, chordal: ChordalExtension): void {
    const joined = new Set(pairs.map(({ from, to }) => this.key(from, to)));
    for (const { from, to, branches } of pairs) {
      const branch = grid.branches[branches[0]];
      const distance = impedanceMagnitude(branch);
      const ratio = polar(1 / branch.tap, -branch.shift);
      this.offer({ from, to, ratio, distance, reach: distance * implied.current[branches[0]] });
    }
    for (const { vertex, later } of chordal.elimination) {
      const legs = later.flatMap((other) => this.leg(vertex, other) ?? []);
      legs.forEach((first, k) => {
        for (const second of legs.slice(0, k)) {
          if (joined.has(this.key(first.to, second.to))) continue;
          const ratio = over(second.ratio, first.ratio);
          const reach = Math.hypot(ratio.re, ratio.im) * first.reach + second.reach;
          this.offer({
            from: first.to,
            to: second.to,
            ratio,
            distance: first.distance + second.distance,
            reach,
          });
        }
      });
    }
  }

  /** The link of two buses, turned to start at the first. */
  private leg(from: number, to: number): Path | undefined {
    const link = this.between(from, to);
    if (!link || link.from === from) return link;
    const ratio = over(complex(1), link.ratio);
    return { from, to, ratio, distance: link.distance, reach: link.reach * Math.hypot(ratio.re, ratio.im) };
  }

  private offer(path: Path): void {
    const { from, to, ratio, distance } = path;
    const known = this.between(from, to);
    if (distance >= (known?.distance ?? Infinity)) return;
    const apart = Math.hypot(ratio.re, ratio.im) * this.modulus[from][1] + this.modulus[to][1];
    const reach = Math.min(path.reach, apart) * ROUNDING_MARGIN;
    const variable = known?.variable ?? this.modulus.length;
    const link = { ...path, reach, variable, scale: Math.sqrt(distance) };
    this.byEnds.set(this.key(from, to), link);
    this.links[variable - this.busCount] = link;
    this.modulus[variable] = [0, reach / link.scale];
  }

  private key(first: number, second: number): number {
    return Math.min(first, second) * this.busCount + Math.max(first, second);
  }
}

type Path = Omit<Link, "variable" | "scale">;

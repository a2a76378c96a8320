import type { Branch, Bus, DcLine, Generator, Network } from "../network/network.js";
import { type Terminal, Unproven } from "./certificate.js";
import { Complex, Interval, turnBy } from "./interval.js";

/** Σ coefficient·V_bus, with buses by their id. A bus may occur more than once. */
export type Phasor = readonly (readonly [bus: number, coefficient: Complex])[];

/** A bus in service, with all in service that touches it. Elements are listed by their row, from 1. */
export interface Node {
  readonly bus: Bus;
  readonly ends: [terminal: "from" | "to", branch: number][];
  readonly generators: number[];
  readonly dcLines: number[];
}

/** The part of a case that is in service, and its circuit equations in intervals. */
export class Circuit {
  readonly baseMva: number;
  readonly base: Interval;
  readonly tieLoadQ: boolean;
  readonly nodes: Map<number, Node> = new Map();
  readonly branches: Map<number, Branch> = new Map();
  readonly generators: Map<number, Generator> = new Map();
  readonly dcLines: Map<number, DcLine> = new Map();
  private readonly endCurrents: Map<number, Record<"from" | "to", Phasor>> = new Map();
  private readonly turns: Map<number, Complex> = new Map();

  constructor(network: Network, tieLoadQ: boolean) {
    this.baseMva = network.baseMva;
    this.base = Interval.of(network.baseMva);
    this.tieLoadQ = tieLoadQ;
    for (const bus of network.buses) {
      if (bus.type !== "isolated") this.nodes.set(bus.id, { bus, ends: [], generators: [], dcLines: [] });
    }
    const joins = ({ inService, from, to }: Branch | DcLine): boolean =>
      inService && this.nodes.has(from) && this.nodes.has(to);
    network.branches.forEach((branch, k) => {
      if (!joins(branch)) return;
      this.branches.set(k + 1, branch);
      for (const end of ["from", "to"] as const) this.node(branch[end]).ends.push([end, k + 1]);
    });
    network.generators.forEach((generator, k) => {
      if (!generator.inService || !this.nodes.has(generator.bus)) return;
      this.generators.set(k + 1, generator);
      this.node(generator.bus).generators.push(k + 1);
    });
    network.dcLines.forEach((line, k) => {
      if (!joins(line)) return;
      this.dcLines.set(k + 1, line);
      for (const bus of new Set([line.from, line.to])) this.node(bus).dcLines.push(k + 1);
    });
    this.dropDeadIslands();
  }

  node(id: number): Node {
    return this.nodes.get(id) ?? absent(`bus ${id}`);
  }

  branch(row: number): Branch {
    return this.branches.get(row) ?? absent(`branch ${row}`);
  }

  generator(row: number): Generator {
    return this.generators.get(row) ?? absent(`generator ${row}`);
  }

  /** The id of a terminal's bus. */
  busAt(terminal: Terminal, place: number): number {
    return terminal === "bus" ? this.node(place).bus.id : this.branch(place)[terminal];
  }

  perUnit(mw: number): Interval {
    return Interval.of(mw).over(this.base);
  }

  /** Whether a generator is a price-sensitive load whose Q is (Qmin + Qmax)/Pmin times its P. */
  isTied({ pMinMw, pMaxMw, qMinMvar, qMaxMvar }: Generator): boolean {
    const hasFactor = (qMinMvar === 0) !== (qMaxMvar === 0) && Number.isFinite(pMinMw + qMinMvar + qMaxMvar);
    return this.tieLoadQ && pMinMw < 0 && pMaxMw === 0 && hasFactor;
  }

  turn(degrees: number): Complex {
    if (!(Math.abs(degrees) <= 360))
      throw new Unproven(`the case has an angle of ${degrees}°, beyond a whole turn`);
    const turn = this.turns.get(degrees) ?? turnBy(degrees);
    this.turns.set(degrees, turn);
    return turn;
  }

  /** The current that enters the network at a terminal. That of a bus includes its shunt's. */
  current(terminal: Terminal, place: number): Phasor {
    if (terminal === "bus") {
      const { bus, ends } = this.node(place);
      const shunt = new Complex(this.perUnit(bus.shuntMw), this.perUnit(bus.shuntMvar));
      const sum = new Map([[place, shunt]]);
      for (const [other, admittance] of ends.flatMap(([end, row]) => this.current(end, row)))
        sum.set(other, sum.get(other)?.plus(admittance) ?? admittance);
      return [...sum];
    }
    const ends = this.endCurrents.get(place) ?? this.piSection(place);
    this.endCurrents.set(place, ends);
    return ends[terminal];
  }

  /** With y = 1/z and T = tap·e^(j·shift): I_from = (y + jb/2)·V_f/|T|² − y·V_t/conj T, I_to = (y + jb/2)·V_t − y·V_f/T. */
  private piSection(row: number): Record<"from" | "to", Phasor> {
    const { from, to, resistance, reactance, charging, tap, shiftDeg } = this.branch(row);
    const impedance = Complex.of(resistance, reactance);
    const [size, ratio] = [impedance.squaredModulus(), Interval.of(tap)];
    if (!size.isPositive || !ratio.isPositive)
      throw new Unproven(`branch ${row} has no impedance, or no tap ratio`);
    const series = impedance.conjugate().scaled(Interval.ONE.over(size));
    const own = series.plus(new Complex(Interval.ZERO, Interval.of(charging).over(Interval.of(2))));
    const inverseTap = tap === 1 ? Interval.ONE : Interval.ONE.over(ratio);
    const across = series.negated().scaled(inverseTap);
    const turn = this.turn(shiftDeg);
    return {
      from: [
        [from, own.scaled(inverseTap.squared())],
        [to, across.times(turn)],
      ],
      to: [
        [to, own],
        [from, across.times(turn.conjugate())],
      ],
    };
  }

  /** An island without load, generator or DC line is switched off, and its limits do not count. */
  private dropDeadIslands(): void {
    const live = new Set<number>();
    for (const [id, { bus, generators, dcLines }] of this.nodes) {
      if (bus.loadMw !== 0 || bus.loadMvar !== 0 || generators.length + dcLines.length > 0) live.add(id);
    }
    for (const id of live) {
      for (const [, row] of this.node(id).ends) live.add(this.branch(row).from).add(this.branch(row).to);
    }
    for (const id of this.nodes.keys()) if (!live.has(id)) this.nodes.delete(id);
    for (const [row, { from }] of this.branches) if (!live.has(from)) this.branches.delete(row);
  }
}

function absent(element: string): never {
  throw new Unproven(`the case has no ${element} in service`);
}

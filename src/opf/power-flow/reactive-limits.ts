import type { Grid } from "../../network/grid.js";
import type { OperatingPoint } from "../solution/operating-point.js";
import { isFixed, type Controls } from "./controls.js";
import { byTarget, outputPerWeight, reactiveOutput, setReactiveOutput, type Regulator } from "./regulator.js";

/** A bus that has been at its reactive limit this often stays there, so that switching ends. */
const MAX_SWITCHES = 3;
/** In per unit: well above the mismatch that Newton's method leaves. */
const LIMIT_TOLERANCE = 1e-8;
/** A RAW file gives MVAr to three decimals and voltages to five. These allow for a few units of the last. */
const STORED_MVAR_TOLERANCE = 5e-3;
const STORED_VOLTAGE_TOLERANCE = 5e-5;

type Side = "upper" | "lower";

/** Which regulators have given up their voltage and stand at a reactive limit, as a power flow goes on. */
export class ReactiveLimits {
  /** By bus. */
  readonly limited: Map<number, Side> = new Map();
  private readonly switches: Int32Array;
  private readonly isPsse: boolean;

  /** Under PSS/E's rules, the plants that the file's own `point` shows at a limit start there. */
  constructor(
    private readonly grid: Grid,
    private readonly controls: Controls,
    point: OperatingPoint,
  ) {
    this.switches = new Int32Array(grid.buses.length);
    this.isPsse = grid.network.powerFlowRules === "psse";
    if (!this.isPsse) return;
    for (const group of byTarget(controls.regulators.values()).values()) {
      for (const regulator of group) {
        const side = this.storedSide(regulator, group.length > 1, point);
        if (side) this.hold(regulator, side, point);
      }
    }
  }

  /** The regulators that hold a voltage, by its bus. */
  holding(): Map<number, Regulator[]> {
    return byTarget([...this.controls.regulators.values()].filter(({ bus }) => !this.limited.has(bus)));
  }

  /**
   * Frees the regulators that no longer need their limit and, with `enforce`, holds those that are past one. Each
   * island keeps one regulator, since something must supply its reactive losses. Returns whether any changed.
   */
  update(point: OperatingPoint, enforce: boolean): boolean {
    const { islands, islandOf } = this.grid;
    const holding = this.holding();
    const freed = [...this.controls.regulators.values()].filter((regulator) =>
      this.canRegain(regulator, holding.get(regulator.target), point),
    );
    const active = [...holding.values()].flat();
    const remaining = new Int32Array(islands.length);
    for (const { bus } of [...active, ...freed]) remaining[islandOf[bus]]++;
    for (const { bus } of freed) this.limited.delete(bus);
    let changed = freed.length > 0;
    if (!enforce) return changed;
    const excess = (regulator: Regulator): number => {
      const output = reactiveOutput(regulator, point);
      return Math.max(output - regulator.qMax, regulator.qMin - output);
    };
    const past = active.filter(
      (regulator) => !this.isUnlimited(regulator.bus) && excess(regulator) > LIMIT_TOLERANCE,
    );
    for (const regulator of past.sort((a, b) => excess(b) - excess(a))) {
      if (remaining[islandOf[regulator.bus]] === 1) continue;
      remaining[islandOf[regulator.bus]]--;
      this.switches[regulator.bus]++;
      this.hold(regulator, reactiveOutput(regulator, point) > regulator.qMax ? "upper" : "lower", point);
      changed = true;
    }
    return changed;
  }

  /** PSS/E does not limit a swing bus. */
  isUnlimited(bus: number): boolean {
    return this.isPsse && this.controls.slacks.has(bus);
  }

  private hold(regulator: Regulator, side: Side, point: OperatingPoint): void {
    this.limited.set(regulator.bus, side);
    setReactiveOutput(regulator, point, side === "upper" ? regulator.qMax : regulator.qMin);
  }

  /** Where others hold its target, its share must have come within its limit; else the voltage must have crossed. */
  private canRegain(
    regulator: Regulator,
    others: readonly Regulator[] | undefined,
    point: OperatingPoint,
  ): boolean {
    const { bus, target, setpoint, weight, qMin, qMax } = regulator;
    const side = this.limited.get(bus);
    if (!side || qMin === qMax || this.switches[bus] >= MAX_SWITCHES) return false;
    const oversupply = others
      ? reactiveOutput(regulator, point) - weight * outputPerWeight(others, point)
      : point.vm[target] - setpoint;
    return (side === "upper" ? oversupply : -oversupply) > LIMIT_TOLERANCE;
  }

  /** A plant at its limit leaves its target short of the set point, unless it shares the target with others. */
  private storedSide(regulator: Regulator, isShared: boolean, point: OperatingPoint): Side | undefined {
    const { bus, target, setpoint, qMin, qMax } = regulator;
    if (this.isUnlimited(bus)) return undefined;
    if (isFixed(this.grid, this.controls.slacks, regulator)) return "upper";
    const isAt = (limit: number): boolean =>
      Math.abs(reactiveOutput(regulator, point) - limit) * this.grid.baseMva <= STORED_MVAR_TOLERANCE;
    const shortfall = setpoint - point.vm[target];
    if (isAt(qMax) && (isShared || shortfall > STORED_VOLTAGE_TOLERANCE)) return "upper";
    return isAt(qMin) && (isShared || shortfall < -STORED_VOLTAGE_TOLERANCE) ? "lower" : undefined;
  }
}

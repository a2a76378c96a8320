import { InputError, type InputPlace } from "../core/input-error.js";
import { limits } from "../core/limits.js";
import type { Branch, Bus, CostCurve, DcLine, DcTerminal, Generator, Network } from "./network.js";

export type NetworkPart = "buses" | "generators" | "branches" | "dcLines";

/** Where a field of the network, or of one of its elements, stands in the input. */
export type Locate = (field: string, part?: NetworkPart, index?: number) => InputPlace;

/** The checks of single values, which know the element at hand and so can say where a fault lies. */
class Checker {
  readonly busIds: Set<number> = new Set();
  private part: NetworkPart | undefined;
  private index: number | undefined;

  constructor(private readonly locate: Locate) {}

  each<T>(part: NetworkPart, elements: readonly T[], checkOne: (element: T, check: Checker) => void): void {
    if (elements.length > limits.rows)
      throw new InputError(`too many: the limit is ${limits.rows}`, this.locate(part));
    this.part = part;
    for (this.index = 0; this.index < elements.length; this.index++) checkOne(elements[this.index], this);
  }

  fail(field: string, reason: string): never {
    throw new InputError(reason, this.locate(field, this.part, this.index));
  }

  finite(field: string, value: number): void {
    if (typeof value === "number" && Math.abs(value) <= limits.magnitude) return;
    if (Number.isFinite(value)) this.fail(field, `${value} is past the limit of ${limits.magnitude}`);
    this.fail(field, `must be a finite number, not ${typeof value === "number" ? value : typeof value}`);
  }

  positive(field: string, value: number): void {
    this.finite(field, value);
    if (value < 1 / limits.magnitude) this.fail(field, `must be above 0, not ${value}`);
  }

  lower(field: string, value: number): void {
    if (value !== -Infinity) this.finite(field, value);
  }

  upper(field: string, value: number): void {
    if (value !== Infinity) this.finite(field, value);
  }

  bus(field: string, id: number): void {
    this.finite(field, id);
    if (!this.busIds.has(id)) this.fail(field, `there is no bus ${id}`);
  }
}

/**
 * Refuses what has no meaning: a value that is no number, a bus that is not there, a branch with no impedance.
 * A network that only cannot be dispatched, such as one with a minimum above its maximum, passes.
 */
export function validateNetwork(network: Network, locate: Locate): Network {
  const check = new Checker(locate);
  check.positive("baseMva", network.baseMva);
  if (network.buses.length === 0) check.fail("buses", "the network has no bus");
  check.each("buses", network.buses, checkBus);
  check.each("generators", network.generators, checkGenerator);
  check.each("branches", network.branches, checkBranch);
  check.each("dcLines", network.dcLines, checkDcLine);
  return network;
}

function checkBus(bus: Bus, check: Checker): void {
  check.finite("id", bus.id);
  if (!Number.isSafeInteger(bus.id) || bus.id < 0)
    check.fail("id", `must be a whole number, zero or more, not ${bus.id}`);
  if (check.busIds.has(bus.id)) check.fail("id", `bus ${bus.id} is listed twice`);
  check.busIds.add(bus.id);
  check.finite("loadMw", bus.loadMw);
  check.finite("loadMvar", bus.loadMvar);
  check.finite("shuntMw", bus.shuntMw);
  check.finite("shuntMvar", bus.shuntMvar);
  check.finite("vm", bus.vm);
  check.finite("vaDeg", bus.vaDeg);
  check.finite("vmMin", bus.vmMin);
  check.upper("vmMax", bus.vmMax);
  check.finite("baseKv", bus.baseKv);
  check.finite("area", bus.area);
  check.finite("zone", bus.zone);
  if (bus.vmMin < 0) check.fail("vmMin", `a voltage magnitude cannot be ${bus.vmMin}`);
  if (bus.vmMax < 0) check.fail("vmMax", `a voltage magnitude cannot be ${bus.vmMax}`);
  if (bus.latitude === undefined && bus.longitude === undefined) return;
  checkCoordinate("latitude", bus.latitude, 90, check);
  // Some sources count longitudes from 0 to 360.
  checkCoordinate("longitude", bus.longitude, 360, check);
}

function checkCoordinate(field: string, degrees: number | undefined, most: number, check: Checker): void {
  if (degrees === undefined) check.fail(field, "is missing: a bus has both coordinates or neither");
  check.finite(field, degrees);
  if (Math.abs(degrees) > most)
    check.fail(field, `must lie between -${most} and ${most} degrees, not ${degrees}`);
}

function checkGenerator(generator: Generator, check: Checker): void {
  check.bus("bus", generator.bus);
  checkActive(generator, check);
  checkReactive(generator, "", check);
  if (generator.regulatedBus !== undefined) check.bus("regulatedBus", generator.regulatedBus);
  if (generator.regulationPercent !== undefined)
    check.positive("regulationPercent", generator.regulationPercent);
  check.finite("baseMva", generator.baseMva);
  check.finite("startupCost", generator.startupCost);
  check.finite("shutdownCost", generator.shutdownCost);
  if (generator.reactiveCost) checkCost("reactiveCost", generator.reactiveCost, check);
}

function checkActive({ pMw, pMinMw, pMaxMw, cost }: Generator | DcLine, check: Checker): void {
  check.finite("pMw", pMw);
  check.lower("pMinMw", pMinMw);
  check.upper("pMaxMw", pMaxMw);
  if (cost) checkCost("cost", cost, check);
}

function checkReactive(source: DcTerminal, prefix: string, check: Checker): void {
  check.finite(`${prefix}qMvar`, source.qMvar);
  check.lower(`${prefix}qMinMvar`, source.qMinMvar);
  check.upper(`${prefix}qMaxMvar`, source.qMaxMvar);
  check.finite(`${prefix}vmSetpoint`, source.vmSetpoint);
}

function checkCost(field: string, curve: CostCurve, check: Checker): void {
  if (curve.kind === "polynomial") {
    const degree = curve.coefficients.length - 1;
    if (degree > limits.degree) check.fail(field, `has degree ${degree}: the limit is ${limits.degree}`);
    for (const coefficient of curve.coefficients) check.finite(field, coefficient);
    return;
  }
  if (curve.points.length < 2) check.fail(field, "a piecewise linear cost needs at least two points");
  if (curve.points.length > limits.costPoints)
    check.fail(field, `has too many points: the limit is ${limits.costPoints}`);
  let previous = -Infinity;
  for (const { mw, cost } of curve.points) {
    check.finite(field, mw);
    check.finite(field, cost);
    if (mw - previous < 1 / limits.magnitude) {
      check.fail(field, `the outputs of the points must rise, but ${mw} follows ${previous}`);
    }
    previous = mw;
  }
}

function checkBranch(branch: Branch, check: Checker): void {
  check.bus("from", branch.from);
  check.bus("to", branch.to);
  check.finite("resistance", branch.resistance);
  check.finite("reactance", branch.reactance);
  check.finite("charging", branch.charging);
  check.positive("tap", branch.tap);
  check.finite("shiftDeg", branch.shiftDeg);
  if (branch.ratingMva !== Infinity) check.positive("ratingMva", branch.ratingMva);
  check.lower("angleMinDeg", branch.angleMinDeg);
  check.upper("angleMaxDeg", branch.angleMaxDeg);
  if (!branch.inService) return;
  if (branch.from === branch.to) check.fail("to", `the branch joins bus ${branch.from} to itself`);
  if (Math.abs(branch.resistance) + Math.abs(branch.reactance) < 1 / limits.magnitude) {
    check.fail(
      "reactance",
      "a branch in service needs an impedance: give it a small reactance, or merge its buses",
    );
  }
}

function checkDcLine(line: DcLine, check: Checker): void {
  check.bus("from", line.from);
  check.bus("to", line.to);
  checkActive(line, check);
  check.finite("lossMw", line.lossMw);
  check.finite("lossFraction", line.lossFraction);
  checkReactive(line.fromEnd, "fromEnd.", check);
  checkReactive(line.toEnd, "toEnd.", check);
}

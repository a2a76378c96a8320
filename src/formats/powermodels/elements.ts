import {
  BUS_TYPES,
  type Branch,
  type Bus,
  type CostCurve,
  type DcLine,
  type DcTerminal,
  type Generator,
  type Writable,
} from "../../network/network.js";
import { PIECEWISE_MODEL, POLYNOMIAL_MODEL } from "../matpower/columns.js";
import { type Component, rounded } from "./component.js";

/** A closed switch has no impedance, which no branch here can have. This is PSS/E's stand-in, in per unit. */
export const SWITCH_REACTANCE = 1e-4;
/** A watt: more than the rounding of any limit, and less than any real difference. */
const SAME_LIMIT_MW = 1e-6;

/** Early releases kept loads and shunts with their bus. */
export function busOf(bus: Component): Writable<Bus> {
  const type = BUS_TYPES[bus.number("bus_type") - 1];
  if (!type) throw bus.error("bus_type", "must be 1 (PQ), 2 (PV), 3 (reference) or 4 (isolated)");
  return {
    id: bus.number("index", bus.number("bus_i", Number(bus.path.at(-1)))),
    ...bus.name,
    type,
    loadMw: bus.power("pd", 0),
    loadMvar: bus.power("qd", 0),
    shuntMw: bus.power("gs", 0),
    shuntMvar: bus.power("bs", 0),
    vm: bus.number("vm", 1),
    vaDeg: bus.degrees("va", 0),
    vmMin: bus.number("vmin", 0.9),
    vmMax: bus.get("vmax") === null ? Infinity : bus.number("vmax", 1.1),
    baseKv: bus.number("base_kv", 0),
    area: bus.number("area", 1),
    zone: bus.number("zone", 1),
  };
}

export function generatorOf(gen: Component, baseMva: number): Generator {
  return {
    bus: gen.number("gen_bus"),
    ...gen.name,
    inService: gen.isOn("gen_status"),
    pMw: gen.power("pg", 0),
    qMvar: gen.power("qg", 0),
    pMinMw: gen.limit("pmin", -Infinity),
    pMaxMw: gen.limit("pmax", Infinity),
    qMinMvar: gen.limit("qmin", -Infinity),
    qMaxMvar: gen.limit("qmax", Infinity),
    vmSetpoint: gen.number("vg", 1),
    baseMva: gen.get("mbase") === null ? baseMva : gen.number("mbase", baseMva),
    startupCost: gen.number("startup", 0),
    shutdownCost: gen.number("shutdown", 0),
    ...costOf(gen),
  };
}

/** As in MATPOWER's `gencost`, but of the output in the file's unit of power. */
function costOf(owner: Component): { cost?: CostCurve } {
  const values = owner.get("cost");
  if (values === undefined) return {};
  if (!Array.isArray(values) || !values.every((value): value is number => typeof value === "number")) {
    throw owner.error("cost", "must be a list of numbers");
  }
  const [model, { mw }] = [owner.number("model"), owner.units];
  if (model === POLYNOMIAL_MODEL) {
    return {
      cost: {
        kind: "polynomial",
        coefficients: values.toReversed().map((value, power) => rounded(value / mw ** power)),
      },
    };
  }
  if (model !== PIECEWISE_MODEL) throw owner.error("model", "must be 1 (piecewise linear) or 2 (polynomial)");
  if (values.length % 2 !== 0) throw owner.error("cost", "must hold pairs of output and cost");
  const points = Array.from({ length: values.length / 2 }, (_, k) => ({
    mw: rounded(values[2 * k] * mw),
    cost: values[2 * k + 1],
  }));
  return { cost: { kind: "piecewise", points } };
}

/** The charging is what both ends have alike. The caller adds the rest of their shunts to the buses. */
export function branchOf(branch: Component): Branch {
  const [from, to] = endSusceptances(branch);
  const [angleMin, angleMax] = [branch.degrees("angmin", -Infinity), branch.degrees("angmax", Infinity)];
  const isFree = angleMin === 0 && angleMax === 0;
  const further = Object.entries({ RATE_B: ratingOf(branch, "b"), RATE_C: ratingOf(branch, "c") }).filter(
    ([, mva]) => mva !== Infinity,
  );
  return {
    from: branch.number("f_bus"),
    to: branch.number("t_bus"),
    ...branch.name,
    inService: branch.isOn("br_status"),
    resistance: branch.number("br_r"),
    reactance: branch.number("br_x"),
    charging: from * to <= 0 ? 0 : 2 * (Math.abs(from) < Math.abs(to) ? from : to),
    tap: branch.number("tap", 1) || 1,
    shiftDeg: branch.degrees("shift", 0),
    ratingMva: ratingOf(branch, "a"),
    angleMinDeg: isFree || angleMin <= -360 ? -Infinity : angleMin,
    angleMaxDeg: isFree || angleMax >= 360 ? Infinity : angleMax,
    ...(further.length > 0 && { extras: Object.fromEntries(further) }),
  };
}

/** Early releases gave only their total. */
export function endSusceptances(branch: Component): [from: number, to: number] {
  const half = branch.number("br_b", 0) / 2;
  return [branch.number("b_fr", half), branch.number("b_to", half)];
}

function ratingOf(branch: Component, letter: string): number {
  return (
    branch.power(
      branch.get(`rate_${letter}`) === undefined ? `c_rating_${letter}` : `rate_${letter}`,
      Infinity,
    ) || Infinity
  );
}

export function switchOf(device: Component): Branch {
  return {
    from: device.number("f_bus"),
    to: device.number("t_bus"),
    ...device.name,
    inService: device.isOn("status") && device.isOn("state"),
    resistance: 0,
    reactance: SWITCH_REACTANCE,
    charging: 0,
    tap: 1,
    shiftDeg: 0,
    ratingMva: device.power("thermal_rating", Infinity) || Infinity,
    angleMinDeg: -Infinity,
    angleMaxDeg: Infinity,
  };
}

/** PowerModels counts every power into the line, and limits both ends: pt = loss0 − (1 − loss1)·pf. */
export function dcLineOf(line: Component): DcLine {
  const [lossMw, lossFraction] = [line.power("loss0", 0), line.number("loss1", 0)];
  if (lossFraction >= 1) throw line.error("loss1", "must be below 1");
  const sentAt = (pt: number): number => rounded((lossMw - pt) / (1 - lossFraction));
  const terminal = (end: "f" | "t"): DcTerminal => ({
    qMvar: 0 - line.power(`q${end}`, 0),
    qMinMvar: 0 - line.limit(`qmax${end}`, Infinity),
    qMaxMvar: 0 - line.limit(`qmin${end}`, -Infinity),
    vmSetpoint: line.number(`v${end}`, 1),
  });
  // A limit that only restates the other end's, but for rounding, is left out.
  const tighter = (own: number, implied: number, pick: (a: number, b: number) => number): number =>
    Math.abs(own - implied) <= SAME_LIMIT_MW ? own : pick(own, implied);
  return {
    from: line.number("f_bus"),
    to: line.number("t_bus"),
    ...line.name,
    inService: line.isOn("br_status"),
    pMw: line.power("pf", 0),
    pMinMw: tighter(line.limit("pminf", -Infinity), sentAt(line.power("pmaxt", Infinity)), Math.max),
    pMaxMw: tighter(line.limit("pmaxf", Infinity), sentAt(line.power("pmint", -Infinity)), Math.min),
    lossMw,
    lossFraction,
    fromEnd: terminal("f"),
    toEnd: terminal("t"),
    ...costOf(line),
  };
}

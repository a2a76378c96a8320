import { Fields } from "../core/fields.js";
import { REQUIRED, costErrorFrom, costFrom, extrasFrom, givenNumbers, numbersOf } from "./create-parts.js";
import type {
  BranchInput,
  BusInput,
  DcLineInput,
  DcTerminalInput,
  GeneratorInput,
  NetworkInput,
} from "./input.js";
import {
  BUS_TYPES,
  type Branch,
  type Bus,
  type DcLine,
  type DcTerminal,
  EXTRA_COLUMNS,
  FURTHER_RATINGS,
  type Generator,
  type Network,
  POWER_FLOW_RULES,
  type Writable,
} from "./network.js";
import { validateNetwork } from "./validate.js";

const BUS_DEFAULTS = {
  id: REQUIRED,
  loadMw: 0,
  loadMvar: 0,
  shuntMw: 0,
  shuntMvar: 0,
  vm: 1,
  vaDeg: 0,
  vmMin: 0.9,
  vmMax: 1.1,
  baseKv: 0,
  area: 1,
  zone: 1,
};
const GENERATOR_DEFAULTS = {
  bus: REQUIRED,
  pMw: 0,
  qMvar: 0,
  pMinMw: 0,
  pMaxMw: REQUIRED,
  qMinMvar: -Infinity,
  qMaxMvar: Infinity,
  vmSetpoint: 1,
  baseMva: 100,
  startupCost: 0,
  shutdownCost: 0,
};
const BRANCH_DEFAULTS = {
  from: REQUIRED,
  to: REQUIRED,
  resistance: 0,
  reactance: REQUIRED,
  charging: 0,
  tap: 1,
  shiftDeg: 0,
  ratingMva: Infinity,
  angleMinDeg: -Infinity,
  angleMaxDeg: Infinity,
};
const DC_LINE_DEFAULTS = {
  from: REQUIRED,
  to: REQUIRED,
  pMw: 0,
  pMinMw: 0,
  pMaxMw: REQUIRED,
  lossMw: 0,
  lossFraction: 0,
};
const TERMINAL_DEFAULTS = { qMvar: 0, qMinMvar: 0, qMaxMvar: 0, vmSetpoint: 1 };

/** Validates a network given as plain objects, and fills in its defaults. */
export function createNetwork(input: NetworkInput): Network {
  const fields = new Fields(input, "", [
    "name",
    "baseMva",
    "buses",
    "generators",
    "branches",
    "dcLines",
    "powerFlowRules",
    "costError",
    "warnings",
  ]);
  const each = <In, Out>(part: keyof NetworkInput, read: (element: In, path: string) => Out): Out[] =>
    fields
      .list<In>(part, part === "buses" ? undefined : [])
      .map((element, k) => read(element, `${part}[${k}]`));
  const generators = each("generators", generatorFrom);
  const network: Network = {
    name: fields.text("name", "network"),
    baseMva: input.baseMva ?? 100,
    buses: assignTypes(each("buses", busFrom), input.buses, generators),
    generators,
    branches: each("branches", branchFrom),
    dcLines: each("dcLines", dcLineFrom),
    ...(fields.choice("powerFlowRules", POWER_FLOW_RULES, "matpower") === "psse" && {
      powerFlowRules: "psse",
    }),
    ...(input.costError !== undefined && { costError: costErrorFrom(input.costError) }),
    warnings: each("warnings", (text, path) =>
      typeof text === "string" ? text : fields.fail(path, "must be text"),
    ),
  };
  return validateNetwork(network, (field, part, index) => ({
    field: part ? `${part}[${index}].${field}` : field,
  }));
}

function busFrom(input: BusInput, path: string): Writable<Bus> {
  const [bus, fields] = numbersOf(input, path, BUS_DEFAULTS, ["name", "type", "latitude", "longitude"]);
  return {
    ...bus,
    ...givenNumbers(input, ["latitude", "longitude"]),
    type: fields.choice("type", BUS_TYPES, "pq"),
  };
}

function assignTypes(
  buses: Writable<Bus>[],
  inputs: readonly BusInput[],
  generators: readonly Generator[],
): Bus[] {
  const untyped = new Map(buses.filter((_, k) => inputs[k].type === undefined).map((bus) => [bus.id, bus]));
  let largest: Generator | undefined;
  for (const generator of generators) {
    const bus = untyped.get(generator.bus);
    if (!bus || !generator.inService) continue;
    bus.type = "pv";
    if (!largest || generator.pMaxMw > largest.pMaxMw) largest = generator;
  }
  const reference = largest && untyped.get(largest.bus);
  if (reference && !buses.some(({ type }) => type === "reference")) reference.type = "reference";
  return buses;
}

function generatorFrom(input: GeneratorInput, path: string): Generator {
  const [generator, fields] = numbersOf(input, path, GENERATOR_DEFAULTS, [
    "name",
    "inService",
    "cost",
    "reactiveCost",
    "regulatedBus",
    "regulationPercent",
    "extras",
  ]);
  const { cost, reactiveCost, extras } = input;
  return {
    ...generator,
    ...givenNumbers(input, ["regulatedBus", "regulationPercent"]),
    inService: fields.flag("inService", true),
    ...(cost !== undefined && { cost: costFrom(cost, fields.pathOf("cost")) }),
    ...(reactiveCost !== undefined && {
      reactiveCost: costFrom(reactiveCost, fields.pathOf("reactiveCost")),
    }),
    ...extrasFrom(extras, fields.pathOf("extras"), EXTRA_COLUMNS.gen),
  };
}

function branchFrom(input: BranchInput, path: string): Branch {
  const [branch, fields] = numbersOf(input, path, BRANCH_DEFAULTS, ["name", "inService", "extras"]);
  if (branch.ratingMva === 0) fields.fail("ratingMva", "must be above 0: for no limit, leave it out");
  if (branch.angleMinDeg <= -360) branch.angleMinDeg = -Infinity;
  if (branch.angleMaxDeg >= 360) branch.angleMaxDeg = Infinity;
  const extras = extrasFrom(input.extras, fields.pathOf("extras"), FURTHER_RATINGS);
  return { ...branch, inService: fields.flag("inService", true), ...extras };
}

function dcLineFrom(input: DcLineInput, path: string): DcLine {
  const [line, fields] = numbersOf(input, path, DC_LINE_DEFAULTS, [
    "name",
    "inService",
    "cost",
    "fromEnd",
    "toEnd",
  ]);
  const terminal = (end: "fromEnd" | "toEnd"): DcTerminal =>
    numbersOf<DcTerminalInput, DcTerminal & Record<string, number>>(
      input[end] ?? {},
      fields.pathOf(end),
      TERMINAL_DEFAULTS,
      [],
    )[0];
  return {
    ...line,
    inService: fields.flag("inService", true),
    fromEnd: terminal("fromEnd"),
    toEnd: terminal("toEnd"),
    ...(input.cost !== undefined && { cost: costFrom(input.cost, fields.pathOf("cost")) }),
  };
}

import type { MarketInputByPeriod } from "../../../market/model/input.js";
import type {
  BranchLimitInput,
  DcLineLimitInput,
  InterfaceInput,
  OutputLimitInput,
  SumLimitInput,
} from "../../../market/model/limits.js";
import { createNetwork } from "../../../network/create.js";
import type { ContingenciesInput } from "../../../network/dc/contingencies.js";
import type { BranchInput, BusInput, DcLineInput } from "../../../network/input.js";
import { brief, unlessEmpty } from "../../../market/model/brief.js";
import { type Buses, splitRatings } from "../peer/network.js";
import { combine, type Series, varies } from "../peer/series.js";
import type { Translation } from "../peer/translation.js";
import type { Value } from "../peer/value.js";
import { elementsOf, serviceOf } from "./elements.js";

/** The default cost of an overload after an outage, as a share of the mismatch cost. */
const CONTINGENCY_SHARE = 0.5;

const END_KEYS = { from: "from_bus", to: "to_bus" };

export function readNetwork(system: Value, buses: Buses, mismatchCost: number): Partial<MarketInputByPeriod> {
  const { file } = system;
  const branches = elementsOf(file, "branch").map((branch) => branchOf(branch, buses));
  const dcLines = elementsOf(file, "dc_branch").map((line) => dcLineOf(line, buses));
  const input = {
    baseMva: system.get("baseMVA").number(100),
    buses: file.from(file.root.get("elements").get("bus"), {}, busesOf(system, buses)),
    branches: branches.map(({ branch }) => branch),
    dcLines: dcLines.map(({ line }) => line),
  };
  const service = serviceOf(file, "branch");
  const penalty = system.get("contingency_flow_violation_cost").number(CONTINGENCY_SHARE * mismatchCost, 0);
  return {
    network: file.validated(file.from(system, { baseMva: "baseMVA" }, input), createNetwork),
    branchLimits: unlessEmpty(branches.flatMap(({ limits }) => limits)),
    dcLineLimits: unlessEmpty(dcLines.flatMap(({ limits }) => limits)),
    interfaces: unlessEmpty(elementsOf(file, "interface").flatMap((record) => interfaceOf(record, service))),
    contingencies: contingenciesOf(file, service, penalty),
  };
}

function busesOf(system: Value, buses: Buses): BusInput[] {
  const { file } = system;
  const reference = system.get("reference_bus");
  const referenceId = reference.isGiven ? buses.idOf(reference) : undefined;
  const shunts = new Map<number, { shuntMw: number; shuntMvar: number }>();
  for (const shunt of elementsOf(file, "shunt")) {
    if (shunt.get("shunt_type").text("fixed") !== "fixed") continue;
    const bus = buses.idOf(shunt.get("bus"));
    const { shuntMw = 0, shuntMvar = 0 } = shunts.get(bus) ?? {};
    shunts.set(bus, {
      shuntMw: shuntMw + shunt.get("gs").number(0),
      shuntMvar: shuntMvar + shunt.get("bs").number(0),
    });
  }
  return buses.records.map((record, k) => {
    const id = buses.idOf(record, record.name);
    const bus: BusInput = {
      id,
      name: record.name,
      type: (referenceId === undefined ? k === 0 : id === referenceId) ? "reference" : "pq",
      baseKv: record.get("base_kv").number(0),
      vmMin: record.get("v_min").number(0.9, 0),
      vmMax: record.get("v_max").number(1.1, 0),
      ...shunts.get(id),
    };
    return file.from(record, {}, bus);
  });
}

/** A penalty of 0 or less lifts the limit. */
function penaltyOf(record: Value): Series {
  return record
    .get("violation_penalty")
    .series(Infinity)
    .map((penalty) => Math.max(0, penalty));
}

function endsOf(record: Value, buses: Buses): { name: string; from: number; to: number } {
  return {
    name: record.name,
    from: buses.idOf(record.get("from_bus")),
    to: buses.idOf(record.get("to_bus")),
  };
}

function availableOf(record: Value): Series<boolean> {
  return record.get("planned_outage").byPeriod((isOut) => !isOut.flag(false));
}

function branchOf(record: Value, buses: Buses): { branch: BranchInput; limits: BranchLimitInput[] } {
  const { file } = record;
  const { own, limits } = splitRatings(record.name, {
    ratingMw: record.get("rating_long_term").series(Infinity, 0),
    emergencyMw: record.get("rating_emergency").series(Infinity, 0),
    penalty: penaltyOf(record),
    available: availableOf(record),
  });
  const [tap, shift] = [record.get("transformer_tap_ratio"), record.get("transformer_phase_shift")];
  const isTransformer = record.get("branch_type").text("line") === "transformer";
  const branch: BranchInput = {
    ...endsOf(record, buses),
    resistance: record.get("resistance").number(0),
    reactance: record.get("reactance").number(),
    charging: record.get("charging_susceptance").number(0),
    ...(isTransformer && { tap: tap.number(1), shiftDeg: shift.number(0) }),
    ...own,
  };
  return {
    branch: file.from(record, { ...END_KEYS, reactance: "reactance", tap: tap.name }, branch),
    limits: limits.map((limit) => file.from(record, {}, limit)),
  };
}

function dcLineOf(record: Value, buses: Buses): { line: DcLineInput; limits: DcLineLimitInput[] } {
  const { file } = record;
  const maxMw = combine(
    [record.get("rating_long_term").series(Infinity, 0), availableOf(record)],
    (mw, isIn) => (isIn ? mw : 0),
  );
  const most = maxMw.reduce((a, b) => Math.max(a, b));
  const limit = { dcLine: record.name, minMw: maxMw.map((mw) => 0 - mw), maxMw };
  return {
    line: file.from(record, END_KEYS, { ...endsOf(record, buses), pMinMw: 0 - most, pMaxMw: most }),
    limits: varies(maxMw) ? [file.from(record, {}, limit)] : [],
  };
}

function sumLimitOf(record: Value, lower: string, upper: string): SumLimitInput {
  return {
    name: record.name,
    minMw: brief(record.get(lower).series(-Infinity)),
    maxMw: brief(record.get(upper).series(Infinity)),
    penalty: brief(penaltyOf(record)),
  };
}

function interfaceOf(record: Value, service: ReadonlyMap<string, boolean>): InterfaceInput[] {
  const [lines, signs] = [record.get("lines").list(), record.get("line_orientation").list()];
  if (lines.length === 0) record.get("lines").fail("must name at least one branch");
  if (signs.length !== lines.length)
    record.get("line_orientation").fail(`has ${signs.length} values for ${lines.length} lines`);
  const branches = lines.flatMap((line, k) =>
    line.among(service, "branch") ? [{ branch: line.text(), weight: signs[k].number() }] : [],
  );
  const limit = { ...sumLimitOf(record, "minimum_limit", "maximum_limit"), branches };
  if (branches.length === 0) record.warn("Limits on nothing that is in service are left out:");
  return branches.length === 0
    ? []
    : [record.file.from(record, { minMw: "minimum_limit", branches: "lines" }, limit)];
}

export function outputLimitsOf(file: Translation): OutputLimitInput[] {
  const service = serviceOf(file, "generator");
  return elementsOf(file, "security_constraint").flatMap((record) => {
    record.get("security_constraint_type").choice(["pg"], "pg");
    const units = record
      .get("coefs")
      .get("values")
      .members()
      .flatMap((kind) =>
        kind.name === "generator" ? kind.members() : kind.fail("only generators can be limited"),
      )
      .filter((weight) => weight.among(service, "generator", weight.name))
      .map((weight) => ({ unit: weight.name, weight: weight.constant() }));
    const limit = { ...sumLimitOf(record, "lower_bound", "upper_bound"), units };
    if (units.length === 0) record.warn("Limits on nothing that is in service are left out:");
    return units.length === 0 ? [] : [file.from(record, { minMw: "lower_bound", units: "coefs" }, limit)];
  });
}

function contingenciesOf(
  file: Translation,
  service: ReadonlyMap<string, boolean>,
  penalty: number,
): ContingenciesInput | undefined {
  const outages = new Map<string, { name: string; branch: string }>();
  for (const record of elementsOf(file, "contingency")) {
    const lost = record.get("branch_contingency");
    if (!lost.isGiven || !lost.among(service, "branch"))
      record.warn("Contingencies that lose no branch in service are left out:");
    else if (outages.has(lost.text())) record.warn("Contingencies that repeat another are left out:");
    else outages.set(lost.text(), file.from(record, {}, { name: record.name, branch: lost.text() }));
  }
  return outages.size === 0 ? undefined : { outages: [...outages.values()], penalty, charge: "each" };
}

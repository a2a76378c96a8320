import { counted, finding } from "../../core/wording.js";
import type { Branch, Bus, Network, Writable } from "../../network/network.js";
import { type NetworkPart, validateNetwork } from "../../network/validate.js";
import type { JsonDocument } from "../text/json.js";
import { Component, isObject, unitsOf } from "./component.js";
import {
  SWITCH_REACTANCE,
  branchOf,
  busOf,
  dcLineOf,
  endSusceptances,
  generatorOf,
  switchOf,
} from "./elements.js";

const READ = ["bus", "load", "shunt", "gen", "branch", "switch", "dcline"];
/** Labels: to leave them out does not change the problem. */
const HARMLESS = ["areas", "area", "zone", "owner", "gentype", "genfuel", "source_version", "version"];

/** PowerModels' key for each field of a network, so that messages speak the file's language. */
const KEY_OF: Readonly<Record<string, string>> = {
  id: "index",
  vmMin: "vmin",
  vmMax: "vmax",
  bus: "gen_bus",
  from: "f_bus",
  to: "t_bus",
  resistance: "br_r",
  reactance: "br_x",
  ratingMva: "rate_a",
};

/** Whether JSON is a data dictionary of PowerModels.jl, whose tables are objects by index. */
export function isPowerModels(document: JsonDocument): boolean {
  return (
    document.at(["format"]) === undefined && (isObject(document.at(["bus"])) || isObject(document.at(["nw"])))
  );
}

/** Reads the JSON that PowerModels.jl writes of one network, in per unit or in mixed units. */
export function networkFromPowerModels(document: JsonDocument, fallbackName: string): Network {
  const root = new Component(document, []);
  refuseExtensions(root);
  const baseMva = root.number("baseMVA");
  if (!(baseMva > 0)) throw root.error("baseMVA", `must be above 0, not ${baseMva}`);
  const units = unitsOf(root, baseMva);
  const [busRows, loads, shunts, gens, lines, switches, dcLines] = READ.map((name) =>
    root.table(name, units),
  );
  const buses = busRows.map(busOf);
  const busAt = busFinder(buses);
  for (const load of loads.filter((each) => each.isOn("status"))) {
    busAt(load, "load_bus").loadMw += load.power("pd");
    busAt(load, "load_bus").loadMvar += load.power("qd");
  }
  for (const shunt of shunts.filter((each) => each.isOn("status"))) {
    busAt(shunt, "shunt_bus").shuntMw += shunt.power("gs");
    busAt(shunt, "shunt_bus").shuntMvar += shunt.power("bs");
  }
  const branches = lines.map(branchOf);
  const uneven = lines.filter((line, k) =>
    addEndShunts(line, branches[k], [busAt(line, "f_bus"), busAt(line, "t_bus")], baseMva),
  );
  const note = (sentence: string, applies: readonly unknown[]): string[] =>
    applies.length === 0 ? [] : [`${sentence} (${applies.length} in the file).`];
  const network: Network = {
    name: root.name.name ?? fallbackName,
    baseMva,
    buses,
    generators: gens.map((gen) => generatorOf(gen, baseMva)),
    branches: [...branches, ...switches.map(switchOf)],
    dcLines: dcLines.map(dcLineOf),
    warnings: [
      ...note(
        "Buses without voltage limits are given 0.9 to 1.1 per unit",
        busRows.filter((bus) => bus.get("vmin") === undefined || bus.get("vmax") === undefined),
      ),
      ...note("Branches with unequal or lossy shunts at their ends have those moved to their buses", uneven),
      ...note(
        "Limits on current (c_rating_a) are taken as limits on MVA where there is no rate_a, and else left out",
        lines.filter((line) => line.get("c_rating_a") !== undefined),
      ),
      ...note(
        `Switches keep their state, as branches with a reactance of ${SWITCH_REACTANCE} per unit`,
        switches,
      ),
      ...note(
        "P-Q capability curves are not modelled",
        gens.filter((gen) => gen.get("pc1") !== gen.get("pc2")),
      ),
      ...unreadWarnings(root),
    ],
  };
  const rows: Record<NetworkPart, Component[]> = {
    buses: busRows,
    generators: gens,
    branches: [...lines, ...switches],
    dcLines,
  };
  return validateNetwork(network, (field, part, index = 0) =>
    part === undefined
      ? root.place(field === "buses" ? "bus" : "baseMVA")
      : rows[part][index].place(KEY_OF[field] ?? field),
  );
}

function refuseExtensions(root: Component): void {
  if (root.get("nw") !== undefined) {
    throw root.error(
      "nw",
      "this PowerModels file holds several networks: write one of them alone, with baseMVA and per_unit",
    );
  }
  const phases = ["conductors", "conductor_ids", "data_model"].find((key) => root.get(key) !== undefined);
  if (phases)
    throw root.error(
      phases,
      "this is an unbalanced network of PowerModelsDistribution: only balanced ones are modelled",
    );
}

function busFinder(buses: readonly Writable<Bus>[]): (component: Component, key: string) => Writable<Bus> {
  const byId = new Map(buses.map((bus) => [bus.id, bus]));
  return (component, key) => {
    const bus = byId.get(component.number(key));
    if (!bus) throw component.error(key, `there is no bus ${component.number(key)}`);
    return bus;
  };
}

/** Moves what the charging leaves of a branch's shunts to its buses. That at the from end lies behind the tap. */
function addEndShunts(
  line: Component,
  branch: Branch,
  ends: readonly Writable<Bus>[],
  baseMva: number,
): boolean {
  if (!branch.inService || ends.some(({ type }) => type === "isolated")) return false;
  const conductances = [line.number("g_fr", 0), line.number("g_to", 0)];
  const susceptances = endSusceptances(line).map((susceptance) => susceptance - branch.charging / 2);
  if (![...conductances, ...susceptances].some(Boolean)) return false;
  ends.forEach((bus, k) => {
    const scale = k === 0 ? baseMva / branch.tap ** 2 : baseMva;
    bus.shuntMw += scale * conductances[k];
    bus.shuntMvar += scale * susceptances[k];
  });
  return true;
}

function unreadWarnings(root: Component): string[] {
  const sizeOf = (key: string): number => {
    const table = root.get(key);
    return isObject(table) && ![...READ, ...HARMLESS].includes(key) ? Object.keys(table).length : 0;
  };
  return finding(
    "These tables of the file are not modelled:",
    root.keys.filter(sizeOf),
    (key) => `${key} (${counted(sizeOf(key), "row")})`,
  );
}

import { didYouMean, quote } from "../../../core/wording.js";
import type { UnitInputByPeriod } from "../../../market/model/input.js";
import { brief, unlessEmpty } from "../../../market/model/brief.js";
import type { JsonDocument } from "../../text/json.js";
import { Buses } from "../peer/network.js";
import { Translation } from "../peer/translation.js";
import type { Value } from "../peer/value.js";
import { type MarketSource, nameOfFile } from "../source/source.js";
import { elementsOf, IDLE_KEYS, seriesIn } from "./elements.js";
import { outputLimitsOf, readNetwork } from "./network.js";
import { readReserves } from "./reserves.js";
import { storeOf } from "./storage.js";
import { thermalOf } from "./thermal.js";

const MISMATCH_COST = 1e6;
const TYPES = ["thermal", "renewable", "virtual"];

export function isEgret(document: JsonDocument): boolean {
  return document.at(["elements"]) !== undefined;
}

/** Reads a unit commitment in the JSON of Egret's `ModelData`. */
export function readEgret(document: JsonDocument): MarketSource {
  const file = new Translation(document, IDLE_KEYS, seriesIn);
  const system = file.root.get("system").record();
  const time = readTime(system);
  const mismatchCost = system.get("load_mismatch_cost").number(MISMATCH_COST, 0);
  const [supply] = elementsOf(file, "fuel_supply");
  supply?.fail("a limited fuel supply is not modelled: remove it to clear the market without it");

  const buses = new Buses(elementsOf(file, "bus"));
  const generators = elementsOf(file, "generator");
  const thermal = generators.filter((generator) => typeOf(generator) === "thermal");
  const { products, ...reserves } = readReserves(system, thermal, mismatchCost);
  const units = generators.flatMap((generator) =>
    typeOf(generator) === "thermal" ? thermalOf(generator, buses, products) : offerOf(generator, buses),
  );
  const bids = elementsOf(file, "load").flatMap((load) => readLoad(load, buses));
  if (system.get("reserve_requirement").isGiven)
    for (const { name } of bids)
      file.warn("Egret counts served bids as reserve, and gridcone does not:", name);

  const input = {
    name: system.get("name").text("") || nameOfFile(document.file),
    ...time,
    priceCap: mismatchCost,
    priceFloor: -mismatchCost,
    units: file.from(file.root.get("elements"), {}, [...units, ...bids]),
    storage: unlessEmpty(elementsOf(file, "storage").map((store) => storeOf(store, buses))),
    ...reserves,
    loads: buses.loads(),
    ...readNetwork(system, buses, mismatchCost),
    outputLimits: unlessEmpty(outputLimitsOf(file)),
  };
  const keys = { periods: "time_keys", periodMinutes: "time_period_length_minutes" };
  return file.source(file.from(system, { ...keys, priceCap: "load_mismatch_cost" }, input));
}

function readTime(system: Value): { periods: number; periodMinutes: number; periodLabels?: string[] } {
  const keys = system.either("time_keys", "time_indices");
  if (!keys.isGiven)
    keys.fail("is missing: of Egret's files only unit commitments are read, which have periods");
  const labels = keys.list().map((key) => key.text());
  const periodMinutes = system.get("time_period_length_minutes").number(60, 1);
  system.file.setPeriods(labels.length, periodMinutes, keys);
  const areCounted = labels.every((label, t) => label === String(t + 1));
  return { periods: labels.length, periodMinutes, periodLabels: areCounted ? undefined : labels };
}

/** Egret leaves out a generator of any other type. One that only misspells these is refused. */
function typeOf(generator: Value): string {
  const value = generator.get("generator_type");
  const hint = TYPES.includes(value.text()) ? "" : didYouMean(value.text(), TYPES);
  return hint ? value.fail(`Egret knows no type ${quote(value.text())}${hint}`) : value.text();
}

/** A renewable or a virtual generator. */
function offerOf(generator: Value, buses: Buses): UnitInputByPeriod[] {
  const { file } = generator;
  const type = typeOf(generator);
  if (type !== "renewable" && type !== "virtual") {
    generator.warn("Generators that are not thermal, renewable or virtual are left out, as in Egret:");
    return [];
  }
  const unit: UnitInputByPeriod = {
    name: file.resourceName(generator, "generator"),
    bus: buses.idOf(generator.get("bus")),
    [type]: true,
    fuel: generator.get("fuel").text("") || undefined,
    minMw: brief(generator.get("p_min").series(0)),
    maxMw: brief(generator.get("p_max").series()),
    marginalCost: brief(generator.get("p_cost").series(0)),
  };
  return [file.from(generator, { minMw: "p_min", maxMw: "p_max", marginalCost: "p_cost" }, unit)];
}

/** Returns a load with a price as a bid, and adds any other to its bus, or by its factors to several. */
function readLoad(load: Value, buses: Buses): UnitInputByPeriod[] {
  const [bus, price] = [load.get("bus"), load.get("p_price")];
  const [mw, mvar] = [load.get("p_load").series(), load.get("q_load").series(0)];
  if (price.isGiven) {
    const bid: UnitInputByPeriod = {
      name: load.file.resourceName(load, "load"),
      side: "buy",
      bus: buses.idOf(bus),
      maxMw: brief(mw),
      marginalCost: brief(price.series()),
    };
    return [load.file.from(load, { minMw: "p_load", maxMw: "p_load", marginalCost: "p_price" }, bid)];
  }
  if (typeof bus.raw !== "object") buses.addLoad(buses.idOf(bus), mw, mvar);
  else {
    bus.get("data_type").choice(["load_distribution_factor"]);
    for (const factor of bus.get("values").members()) {
      const share = (total: number): number => factor.number() * total;
      buses.addLoad(buses.idOf(factor, factor.name), mw.map(share), mvar.map(share));
    }
  }
  return [];
}

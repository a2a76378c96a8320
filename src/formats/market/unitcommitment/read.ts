import type { UnitInputByPeriod } from "../../../market/model/input.js";
import { ROUNDING_PERIODS } from "../../../market/model/tolerances.js";
import { brief, unlessEmpty } from "../../../market/model/brief.js";
import type { JsonDocument } from "../../text/json.js";
import { Buses } from "../peer/network.js";
import { Translation } from "../peer/translation.js";
import type { Value } from "../peer/value.js";
import { type MarketSource, nameOfFile } from "../source/source.js";
import { readNetwork } from "./network.js";
import { hourly } from "./rates.js";
import { readReserves } from "./reserves.js";
import { storeOf } from "./storage.js";
import { thermalOf } from "./thermal.js";

const IDLE_KEYS = ["SOURCE", "Reactance (ohms)", "Latitude", "Longitude"];
const BALANCE_PENALTY = 1000;

export function isUnitCommitmentJl(document: JsonDocument): boolean {
  return ["Parameters", "Buses"].some((key) => document.at([key]) !== undefined);
}

/** Reads an instance of UnitCommitment.jl, in the formats 0.2 to 0.4. */
export function readUnitCommitmentJl(document: JsonDocument): MarketSource {
  const file = new Translation(document, IDLE_KEYS, (value) =>
    Array.isArray(value.raw) ? value : undefined,
  );
  const { root } = file;
  const parameters = root.get("Parameters").record();
  const version = parameters.get("Version");
  if (!/^0\.[234](\.|$)/.test(version.text("0.2"))) version.fail("only the versions 0.2 to 0.4 are read");
  const time = readTime(parameters);
  const scenario = parameters.either("Scenario name", "Scenario weight");
  if (scenario.isGiven)
    file.warn("Scenarios are not modelled, so this one is cleared alone:", scenario.text());

  const buses = new Buses(root.get("Buses").records());
  for (const bus of buses.records) buses.addLoad(buses.idOf(bus, bus.name), bus.get("Load (MW)").series());
  const generators = root.get("Generators").records();
  const thermal = generators.filter(isThermal);
  const { offers, ...reserves } = readReserves(root, thermal);
  const units = [
    ...generators.map((generator) =>
      isThermal(generator)
        ? thermalOf(generator, buses, offers.get(generator))
        : profiledOf(generator, buses),
    ),
    ...root
      .get("Price-sensitive loads")
      .records()
      .map((load) => bidOf(load, buses)),
  ];
  const penalty = parameters.get("Power balance penalty ($/MW)");
  const input = {
    name: nameOfFile(document.file),
    ...time,
    priceCap: file.timeline.perHour(penalty.constant(BALANCE_PENALTY, 0)),
    units: file.from(root.get("Generators"), {}, units),
    storage: unlessEmpty(
      root
        .get("Storage units")
        .records()
        .map((store) => storeOf(store, buses)),
    ),
    ...reserves,
    ...readNetwork(root, buses),
  };
  return file.source(
    file.from(parameters, { periodMinutes: "Time step (min)", priceCap: penalty.name }, input),
  );
}

function readTime(parameters: Value): { periods: number; periodMinutes: number } {
  const periodMinutes = parameters.get("Time step (min)").number(60, 1);
  const horizon = parameters.either("Time horizon (h)", "Time (h)", "Time horizon (min)");
  const steps = (horizon.number() * (horizon.name.endsWith("(h)") ? 60 : 1)) / periodMinutes;
  const periods = Math.round(steps);
  if (Math.abs(steps - periods) > ROUNDING_PERIODS)
    horizon.fail(`is no whole number of steps of ${periodMinutes} minutes`);
  parameters.file.setPeriods(periods, periodMinutes, horizon);
  return { periods, periodMinutes };
}

function isThermal(generator: Value): boolean {
  return generator.get("Type").choice(["thermal", "profiled"], "thermal") === "thermal";
}

function profiledOf(generator: Value, buses: Buses): UnitInputByPeriod {
  const keys = { minMw: "Minimum power (MW)", maxMw: "Maximum power (MW)", marginalCost: "Cost ($/MW)" };
  return generator.file.from(generator, keys, {
    name: generator.file.resourceName(generator, "generator"),
    bus: buses.idOf(generator.get("Bus")),
    renewable: true,
    minMw: brief(generator.get(keys.minMw).series(0)),
    maxMw: brief(generator.get(keys.maxMw).series()),
    marginalCost: brief(hourly(generator.get(keys.marginalCost))),
  });
}

function bidOf(load: Value, buses: Buses): UnitInputByPeriod {
  const keys = { maxMw: "Demand (MW)", marginalCost: "Revenue ($/MW)" };
  return load.file.from<UnitInputByPeriod>(load, keys, {
    name: load.file.resourceName(load, "load"),
    side: "buy",
    bus: buses.idOf(load.get("Bus")),
    maxMw: brief(load.get(keys.maxMw).series(undefined, 0)),
    marginalCost: brief(hourly(load.get(keys.marginalCost))),
  });
}

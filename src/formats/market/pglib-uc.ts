import { closestName, counted, didYouMean, listed, quote } from "../../core/wording.js";
import type { MarketInput, UnitInput } from "../../market/model/input.js";
import type { JsonDocument } from "../text/json.js";
import { type InputPath, type MarketSource, nameOfFile } from "./source/source.js";

/** For each field of ours, the key that the file has for it. */
type Keys = Readonly<Record<string, string>>;

interface Layout {
  readonly required: Keys;
  readonly optional: Keys;
}

const MARKET: Layout = {
  required: { periods: "time_periods", demand: "demand", units: "thermal_generators" },
  optional: { reserves: "reserves", renewables: "renewable_generators" },
};

const RENEWABLE: Layout = {
  required: { minMw: "power_output_minimum", maxMw: "power_output_maximum" },
  optional: { name: "name", bus: "bus", minMvar: "min_mvar", maxMvar: "max_mvar" },
};

const THERMAL: Layout = {
  required: {
    ...RENEWABLE.required,
    mustRun: "must_run",
    rampUpMw: "ramp_up_limit",
    rampDownMw: "ramp_down_limit",
    startupMw: "ramp_startup_limit",
    shutdownMw: "ramp_shutdown_limit",
    minUp: "time_up_minimum",
    minDown: "time_down_minimum",
    previousMw: "power_output_t0",
    initiallyOn: "unit_on_t0",
    periodsOn: "time_up_t0",
    periodsOff: "time_down_t0",
    startupCost: "startup",
    costCurve: "piecewise_production",
  },
  optional: {
    ...RENEWABLE.optional,
    rampCost: "ramp_cost",
    quadraticCost: "quadratic_cost",
    shutdownCost: "shutdown_cost",
  },
};

/** Reads the JSON format of PGLib-UC. It renames the fields, and leaves their values for `createMarket` to judge. */
export function readPglibUc(document: JsonDocument): MarketSource {
  const reader = new Reader(document);
  const { periods, demand, reserves } = reader.fields([], MARKET);
  const thermal = reader.unitPaths("thermal_generators");
  const renewable = reader.unitPaths("renewable_generators");
  const units = [
    ...thermal.map((path) => reader.thermal(path)),
    ...renewable.map((path) => ({ ...reader.unit(path, RENEWABLE), renewable: true })),
  ] as UnitInput[];
  const paths = [...thermal, ...renewable];
  const warnings = [...reader.warnings(), ...curveWarnings(units)];
  const input = { name: nameOfFile(document.file), periods, demand, reserves, units, warnings };
  const locate = ([part, index, field, ...rest]: InputPath): InputPath => {
    if (part === undefined) return [];
    if (part !== "units" || typeof index !== "number") {
      return [MARKET.required[part] ?? part, ...(index === undefined ? [] : [index])];
    }
    if (field === undefined || field === "count") return paths[index];
    const held = units[index].initiallyOn ? "periodsOn" : "periodsOff";
    const key = { ...THERMAL.required, ...THERMAL.optional }[field === "initialPeriods" ? held : field];
    return [...paths[index], key ?? field, ...rest];
  };
  return { input: input as MarketInput, place: (path) => document.place(locate(path)) };
}

class Reader {
  /** How often each unknown key occurs, by its description. */
  private readonly unknown: Map<string, number> = new Map();

  constructor(private readonly document: JsonDocument) {}

  fields(path: InputPath, { required, optional }: Layout): Record<string, unknown> {
    const source = this.object(path);
    const keys = { ...required, ...optional };
    const known = Object.values(keys);
    const unknown = Object.keys(source).filter((key) => !known.includes(key));
    for (const key of Object.values(required)) {
      if (source[key] !== undefined) continue;
      const near = closestName(key, unknown);
      throw this.document.error(
        [...path, key],
        `is missing${near ? ` (is ${quote(near)} meant to be it?)` : ""}`,
      );
    }
    for (const key of unknown) {
      const description = quote(key) + (this.unknown.size < 100 ? didYouMean(key, known) : "");
      this.unknown.set(description, (this.unknown.get(description) ?? 0) + 1);
    }
    return Object.fromEntries(Object.entries(keys).map(([field, key]) => [field, source[key]]));
  }

  unitPaths(group: string): InputPath[] {
    if (this.document.at([group]) === undefined) return [];
    this.object([group]);
    return this.document.keys([group]).map((name) => [group, name]);
  }

  unit(path: InputPath, layout: Layout): Record<string, unknown> {
    const fields = this.fields(path, layout);
    const { bus } = fields;
    return {
      ...fields,
      name: path[1],
      bus: typeof bus === "string" && /^\d+$/.test(bus) ? Number(bus) : bus,
    };
  }

  thermal(path: InputPath): Record<string, unknown> {
    const { periodsOn, periodsOff, ...fields } = this.unit(path, THERMAL);
    const initiallyOn = this.flag([...path, "unit_on_t0"]);
    const mustRun = this.flag([...path, "must_run"]);
    return { ...fields, mustRun, initiallyOn, initialPeriods: initiallyOn ? periodsOn : periodsOff };
  }

  warnings(): string[] {
    const keys = [...this.unknown].map(([key, count]) => (count > 1 ? `${key} ${count} times` : key));
    return keys.length === 0 ? [] : [`Unknown fields are ignored: ${listed(keys)}.`];
  }

  private flag(path: InputPath): boolean {
    const value = this.document.at(path);
    if (value === 0 || value === 1 || typeof value === "boolean") return Boolean(value);
    throw this.document.error(path, "must be 0 or 1");
  }

  private object(path: InputPath): Record<string, unknown> {
    const value = this.document.at(path);
    if (typeof value === "object" && value !== null && !Array.isArray(value)) return { ...value };
    throw this.document.error(path, "must be an object, in braces");
  }
}

function curveWarnings(units: readonly UnitInput[]): string[] {
  const short = units.filter(({ costCurve, minMw, maxMw }) => {
    if (!Array.isArray(costCurve)) return false;
    return costCurve[0]?.mw > Number(minMw) + 1e-6 || costCurve.at(-1)?.mw < Number(maxMw) - 1e-6;
  });
  if (short.length === 0) return [];
  const names = listed(short.map(({ name }) => quote(name)));
  return [
    `The cost curve of ${counted(short.length, "unit")} ends inside the output limits, and is extended along its end segments: ${names}.`,
  ];
}

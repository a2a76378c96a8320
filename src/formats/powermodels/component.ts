import { InputError, type InputPlace } from "../../core/input-error.js";
import { checkLimit, limits } from "../../core/limits.js";
import { RADIANS_PER_DEGREE } from "../../network/grid.js";
import type { JsonPath } from "../text/json-scan.js";
import type { JsonDocument } from "../text/json.js";

/** Scaling to per unit and back changes the last digits, which could put a fixed output's minimum above its maximum. */
const SIGNIFICANT_DIGITS = 14;

export function rounded(value: number): number {
  return Number(value.toPrecision(SIGNIFICANT_DIGITS)) + 0;
}

/** What one of the file's units of power and of angle is, in MW and in degrees. */
export interface Units {
  readonly mw: number;
  readonly degrees: number;
}

export function unitsOf(root: Component, baseMva: number): Units {
  const isPerUnit = root.get("per_unit");
  if (typeof isPerUnit !== "boolean")
    throw root.error("per_unit", "must be true or false, to tell the units");
  return isPerUnit ? { mw: baseMva, degrees: 1 / RADIANS_PER_DEGREE } : { mw: 1, degrees: 1 };
}

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** An object of a PowerModels file. Julia writes `null` for a number that is infinite. */
export class Component {
  private readonly fields: Record<string, unknown>;

  constructor(
    private readonly document: JsonDocument,
    readonly path: JsonPath,
    readonly units: Units = { mw: 1, degrees: 1 },
  ) {
    const value = document.at(path);
    if (!isObject(value)) throw document.error(path, "must be an object");
    this.fields = value;
  }

  /** The components of a table, in the order of their indices. */
  table(name: string, units: Units): Component[] {
    const table = this.get(name) ?? {};
    const keys = Object.keys(table);
    if (!isObject(table) && !(Array.isArray(table) && keys.length === 0))
      throw this.error(name, "must be an object, by index");
    checkLimit(keys.length, limits.rows, "components", { file: this.document.file, field: name });
    return keys.map((key) => new Component(this.document, [name, key], units));
  }

  get keys(): string[] {
    return Object.keys(this.fields);
  }

  get(key: string): unknown {
    return Object.hasOwn(this.fields, key) ? this.fields[key] : undefined;
  }

  place(key: string): InputPlace {
    const path = [...this.path, key];
    return this.get(key) === undefined
      ? { ...this.document.place(this.path), field: path.join(".") }
      : this.document.place(path);
  }

  error(key: string, reason: string): InputError {
    return new InputError(reason, this.place(key));
  }

  /** Without a fallback the field is required. An infinite fallback also stands for `null`. */
  number(key: string, fallback?: number): number {
    const value = this.get(key);
    if (typeof value === "number") return value + 0;
    if (fallback !== undefined && (value === undefined || (value === null && !Number.isFinite(fallback))))
      return fallback;
    throw this.error(key, value === undefined ? "is missing" : "must be a number");
  }

  /** In MW, MVAr or MVA. */
  power(key: string, fallback?: number): number {
    return rounded(this.number(key, fallback) * this.units.mw);
  }

  /** A limit that must be given, though it may be `null` for `none`. */
  limit(key: string, none: number): number {
    return this.power(key, this.get(key) === null ? none : undefined);
  }

  degrees(key: string, fallback: number): number {
    return rounded(this.number(key, fallback) * this.units.degrees);
  }

  isOn(key: string): boolean {
    const value = this.get(key);
    return typeof value === "boolean" ? value : this.number(key, 1) > 0;
  }

  /** For spreading into an element. */
  get name(): { name?: string } {
    const name = this.get("name") ?? this.get("bus_name");
    return typeof name === "string" && name.trim() !== "" ? { name: name.trim() } : {};
  }
}

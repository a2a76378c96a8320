import { limits } from "../../../core/limits.js";
import { didYouMean, quote } from "../../../core/wording.js";
import type { JsonPath } from "../../text/json-scan.js";
import { type Series, varies } from "./series.js";
import type { Translation } from "./translation.js";

/** A value in another program's JSON, which knows its place. `null` counts as absent. */
export class Value {
  readonly raw: unknown;

  constructor(
    readonly file: Translation,
    readonly path: JsonPath,
    raw: unknown,
  ) {
    this.raw = raw ?? undefined;
  }

  get isGiven(): boolean {
    return this.raw !== undefined;
  }

  /** The key that it stands under. */
  get name(): string {
    return String(this.path.at(-1));
  }

  fail(reason: string): never {
    throw this.file.document.error(this.path, reason);
  }

  /** Adds its name to the warning that opens with `lead`. */
  warn(lead: string): void {
    this.file.warn(lead, quote(this.name));
  }

  /** A field. One that is absent has only absent fields. */
  get(key: string): Value {
    this.file.knownKeys.add(key);
    return this.child(key);
  }

  /** The first of some spellings that is given, or else the first. */
  either(...keys: string[]): Value {
    const values = keys.map((key) => this.get(key));
    return values.find(({ isGiven }) => isGiven) ?? values[0];
  }

  /** The values of an object whose keys are names. */
  members(keys: readonly string[] = Object.keys(this.object())): Value[] {
    return keys.map((key) => this.child(key));
  }

  /** The same, of objects with fields, in the order of the file. */
  records(): Value[] {
    this.object();
    return this.members(this.file.document.keys(this.path)).map((member) => member.record());
  }

  /** Marks an object whose fields the reader should all know, so that any other gets a warning. */
  record(): this {
    if (!this.isGiven) this.fail("is missing");
    for (const [key, value] of Object.entries(this.object()))
      if (value !== null) this.file.foundKeys.add(key);
    return this;
  }

  list(): Value[] {
    const { raw = [] } = this;
    if (!Array.isArray(raw)) this.fail("must be a list");
    return raw.map((entry: unknown, k) => new Value(this.file, [...this.path, k], entry));
  }

  /** Without a fallback it is required. */
  number(fallback?: number, least: number = -Infinity): number {
    const { raw } = this;
    if (raw === undefined) return fallback ?? this.fail("is missing");
    if (typeof raw !== "number") this.fail("must be a number");
    if (Math.abs(raw) > limits.magnitude) this.fail(`is past the limit of ${limits.magnitude}`);
    return raw < least ? this.fail(`must be ${least} or more, not ${raw}`) : raw;
  }

  flag(fallback: boolean): boolean {
    return this.state() ?? fallback;
  }

  /** True, false or absent. */
  state(): boolean | null {
    const { raw } = this;
    if (raw === undefined) return null;
    return typeof raw === "boolean" || raw === 0 || raw === 1
      ? Boolean(raw)
      : this.fail("must be true, false, 1 or 0");
  }

  /** A number stands for its digits, since a key is always text. */
  text(fallback?: string): string {
    const { raw = fallback ?? this.fail("is missing") } = this;
    return typeof raw === "string" || typeof raw === "number" ? String(raw) : this.fail("must be text");
  }

  /** In any letter case. */
  choice<C extends string>(choices: readonly C[], fallback?: C): C {
    const text = this.text(fallback).toLowerCase();
    return (
      choices.find((choice) => choice === text) ??
      this.fail(`must be one of ${choices.join(", ")}, not ${quote(text)}`)
    );
  }

  /** What it names among things of one kind. */
  among<T>(named: ReadonlyMap<string, T>, noun: string, name: string = this.text()): T {
    return (
      named.get(name) ?? this.fail(`no ${noun} is named ${quote(name)}${didYouMean(name, named.keys())}`)
    );
  }

  byPeriod<T>(read: (value: Value) => T): Series<T> {
    const series = this.file.seriesIn(this);
    if (!series) return [read(this)];
    const { periods } = this.file.timeline;
    const values = series.list();
    if (values.length < periods) this.fail(`has ${values.length} values for ${periods} periods`);
    if (values.length > periods) this.warn(`Values past period ${periods} are ignored in`);
    return values.slice(0, periods).map(read);
  }

  series(fallback?: number, least?: number): Series {
    return this.byPeriod((value) => value.number(fallback, least));
  }

  /** A figure that the file may give by period, but that our model holds once. */
  constant(fallback?: number, least?: number): number {
    const series = this.series(fallback, least);
    if (varies(series)) this.warn("The first period's value serves all periods in");
    return series[0];
  }

  private child(key: string): Value {
    const fields = this.object();
    return new Value(this.file, [...this.path, key], Object.hasOwn(fields, key) ? fields[key] : undefined);
  }

  private object(): Readonly<Record<string, unknown>> {
    const { raw = {} } = this;
    if (typeof raw !== "object" || Array.isArray(raw)) this.fail("must be an object, in braces");
    return raw as Record<string, unknown>;
  }
}

import { InputError } from "../core/input-error.js";

/**
 * An object within a stored result. It checks each field that is asked for and ignores the others, since another
 * release may have written it.
 */
export class Entry {
  private readonly fields: Readonly<Record<string, unknown>>;

  constructor(
    value: unknown,
    private readonly path: string = "",
  ) {
    if (typeof value !== "object" || value === null || Array.isArray(value))
      throw new InputError("must be an object", { field: path || undefined });
    this.fields = value as Record<string, unknown>;
  }

  has(key: string): boolean {
    return Object.hasOwn(this.fields, key) && this.fields[key] !== undefined;
  }

  keys(): string[] {
    return Object.keys(this.fields);
  }

  fail(key: string, reason: string): never {
    throw new InputError(reason, { field: this.pathOf(key) });
  }

  number(key: string): number {
    return this.checked(key, isNumber, "a number");
  }

  text(key: string): string {
    return this.checked(key, isText, "text");
  }

  flag(key: string): boolean {
    return this.checked(key, (value) => typeof value === "boolean", "true or false");
  }

  /** `null` where the field is absent, too. */
  numberOrNull(key: string): number | null {
    return (this.fields[key] ?? null) === null ? null : this.number(key);
  }

  textOrNull(key: string): string | null {
    return (this.fields[key] ?? null) === null ? null : this.text(key);
  }

  flagOrNull(key: string): boolean | null {
    return (this.fields[key] ?? null) === null ? null : this.flag(key);
  }

  /** A number for each period. */
  series(key: string, periods: number): number[] {
    const isSeries = (value: unknown): value is number[] =>
      Array.isArray(value) && value.length === periods && value.every(isNumber);
    return this.checked(key, isSeries, `a list of ${periods} numbers`);
  }

  texts(key: string): string[] {
    return this.checked(
      key,
      (value): value is string[] => Array.isArray(value) && value.every(isText),
      "a list of texts",
    );
  }

  entry(key: string): Entry {
    return new Entry(this.has(key) ? this.fields[key] : undefined, this.pathOf(key));
  }

  entries(key: string): Entry[] {
    const list: unknown[] = this.checked(key, Array.isArray, "a list");
    return list.map((value, index) => new Entry(value, `${this.pathOf(key)}[${index}]`));
  }

  private pathOf(key: string): string {
    return this.path === "" ? key : `${this.path}.${key}`;
  }

  private checked<T>(key: string, isValid: (value: unknown) => value is T, what: string): T {
    const value = this.fields[key];
    return isValid(value) ? value : this.fail(key, value === undefined ? "is missing" : `must be ${what}`);
  }
}

function isNumber(value: unknown): value is number {
  return Number.isFinite(value);
}

function isText(value: unknown): value is string {
  return typeof value === "string";
}

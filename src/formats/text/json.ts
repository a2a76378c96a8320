import { InputError, type InputPlace } from "../../core/input-error.js";
import { type TextOptions, decodeText, lineAt } from "./decode.js";
import { type JsonPath, scanJson, scanKeys } from "./json-scan.js";

/** Parsed JSON that can tell the line of any of its values. */
export class JsonDocument {
  readonly value: unknown;
  readonly file: string | undefined;
  private readonly text: string;

  constructor(input: string | Uint8Array, options: TextOptions = {}) {
    this.file = options.file;
    this.text = decodeText(input, options);
    scanJson(this.text, this.file);
    this.value = JSON.parse(this.text);
  }

  /** The value at `path`, if there is one. */
  at(path: JsonPath): unknown {
    const step = (value: unknown, key: PropertyKey): unknown =>
      typeof value === "object" && value !== null && Object.hasOwn(value, key)
        ? Reflect.get(value, key)
        : undefined;
    return path.reduce(step, this.value);
  }

  /** Those of the object at `path`, in the order of the file, which JavaScript does not keep for whole numbers. */
  keys(path: JsonPath): string[] {
    const keys = Object.keys(this.at(path) ?? {});
    return keys.length > 1 && /^\d+$/.test(keys[0]) ? scanKeys(this.text, path) : keys;
  }

  /** Takes a pass over the text, so ask only for a fault. */
  place(path: JsonPath): InputPlace {
    const line = lineAt(this.text, scanJson(this.text, this.file, path));
    const field = path.map((key) => (typeof key === "number" ? `[${key}]` : `.${String(key)}`)).join("");
    return { file: this.file, line, field: field.replace(/^\./, "") || undefined };
  }

  error(path: JsonPath, reason: string): InputError {
    return new InputError(reason, this.place(path));
  }

  /** Runs `build`, and gives file and line to its complaints about a field such as `units[3].maxMw` below `root`. */
  locating<T>(build: () => T, root: JsonPath = []): T {
    try {
      return build();
    } catch (error) {
      if (!(error instanceof InputError) || error.file !== undefined || error.line !== undefined) throw error;
      throw this.error([...root, ...stepsOf(error.field)], error.reason);
    }
  }
}

/** ["units", 3, "maxMw"] for `units[3].maxMw`. */
export function stepsOf(field: string = ""): (string | number)[] {
  return [...field.matchAll(/\[(\d+)\]|[^.[]+/g)].map(([name, index]) => (index ? Number(index) : name));
}

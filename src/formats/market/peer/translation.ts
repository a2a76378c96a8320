import { InputError, type InputPlace } from "../../../core/input-error.js";
import { limits } from "../../../core/limits.js";
import { didYouMean, finding, quote } from "../../../core/wording.js";
import type { MarketInputByPeriod } from "../../../market/model/input.js";
import { Timeline } from "../../../market/model/timeline.js";
import { type JsonDocument, stepsOf } from "../../text/json.js";
import type { InputPath, MarketSource } from "../source/source.js";
import { Value } from "./value.js";

/** For some fields of ours, the key that the file has. */
export type Keys = Readonly<Record<string, string>>;

/** So many unknown keys get a guess at what was meant. A warning shows fewer. */
const GUESSES = 10;

/** The reading of one file of another program: its periods, its warnings, and where each part of the market came from. */
export class Translation {
  readonly root: Value;
  readonly knownKeys: Set<string>;
  readonly foundKeys: Set<string> = new Set();
  timeline: Timeline = new Timeline(1);
  private readonly origins: Map<unknown, { readonly value: Value; readonly keys: Keys }> = new Map();
  private readonly warnings: Map<string, Set<string>> = new Map();
  private readonly names: Set<string> = new Set();

  /** `idleKeys` have no effect on a market. `seriesIn` gives the list of a value that is stated by period. */
  constructor(
    readonly document: JsonDocument,
    idleKeys: readonly string[],
    readonly seriesIn: (value: Value) => Value | undefined,
  ) {
    this.knownKeys = new Set(idleKeys);
    this.root = new Value(this, [], document.value).record();
  }

  setPeriods(periods: number, minutes: number, source: Value): void {
    if (periods < 1 || periods > limits.periods)
      source.fail(`gives ${periods} periods: there must be 1 to ${limits.periods}`);
    this.timeline = new Timeline(periods, minutes);
  }

  warn(lead: string, name: string): void {
    this.warnings.set(lead, (this.warnings.get(lead) ?? new Set<string>()).add(name));
  }

  /** A file has a list of names for each kind, and a market one for all. The later of two gets its kind in front. */
  resourceName({ name }: Value, kind: string): string {
    const own = this.names.has(name) ? `${kind} ${name}` : name;
    this.names.add(own);
    return own;
  }

  /** Notes that a part of our input was made from a value of the file, for the messages of its validation. */
  from<Part extends object>(value: Value, keys: Keys, part: Part): Part {
    this.origins.set(part, { value, keys });
    return part;
  }

  /** Runs a validation of `input`, and gives its complaints their place in the file. */
  validated<Input, Result>(input: Input, create: (input: Input) => Result): Result {
    try {
      return create(input);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(error.reason, this.place(input, stepsOf(error.field)));
    }
  }

  source(input: MarketInputByPeriod): MarketSource {
    const unknown = [...this.foundKeys].filter((key) => !this.knownKeys.has(key));
    unknown.forEach((key, k) =>
      this.warn(
        "Unknown fields are ignored:",
        quote(key) + (k < GUESSES ? didYouMean(key, this.knownKeys) : ""),
      ),
    );
    const warnings = [...this.warnings].flatMap(([lead, names]) => finding(lead, [...names], String));
    return { input: { ...input, warnings }, place: (path) => this.place(input, path) };
  }

  /** That of the innermost part on the path whose origin is known. */
  private place(input: unknown, path: InputPath): InputPlace {
    let [part, found] = [input, this.root.path];
    for (let depth = 0; typeof part === "object" && part !== null; depth++) {
      const origin = this.origins.get(part);
      const key = origin && Object.hasOwn(origin.keys, path[depth]) ? [origin.keys[path[depth]]] : [];
      if (origin) found = [...origin.value.path, ...key];
      part = Reflect.get(part, path[depth]);
    }
    return this.document.place(path.length === 0 ? [] : found);
  }
}

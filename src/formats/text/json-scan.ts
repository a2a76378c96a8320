import { InputError } from "../../core/input-error.js";
import { limits } from "../../core/limits.js";
import { quote } from "../../core/wording.js";
import { lineAt } from "./decode.js";

export type JsonPath = readonly PropertyKey[];

const BLANKS = /[ \t\n]*/y;
const ATOM = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[0-9a-fA-F]{4})/y;

/**
 * Walks JSON text for what `JSON.parse` does not tell: the line of a fault, a key that is given twice, nesting past
 * the limit, and where a value stands.
 */
class JsonWalk {
  /** The start of the deepest value so far on the way to `target`. */
  found: number = 0;
  /** Those of the object at `target`. */
  keys: ReadonlySet<string> | undefined;
  private at: number = 0;

  constructor(
    private readonly text: string,
    private readonly file: string | undefined,
    private readonly target: JsonPath,
  ) {}

  walk(): void {
    this.value(0, true);
    if (this.next() !== "") this.fail("the end of the file");
  }

  private next(): string {
    if (this.text.charCodeAt(this.at) <= 32) this.match(BLANKS);
    return this.text.charAt(this.at);
  }

  private match(pattern: RegExp): boolean {
    pattern.lastIndex = this.at;
    const matches = pattern.test(this.text);
    if (matches) this.at = pattern.lastIndex;
    return matches;
  }

  private take(symbol: string): boolean {
    const isNext = this.next() === symbol;
    if (isNext) this.at++;
    return isNext;
  }

  private value(depth: number, isOnPath: boolean): void {
    const first = this.next();
    if (isOnPath) this.found = this.at;
    if (first === '"') return void this.string();
    if (first !== "{" && first !== "[") return this.match(ATOM) ? undefined : this.fail("a value");
    if (depth >= limits.nesting) this.refuse(`too many nested brackets: the limit is ${limits.nesting}`);
    const close = first === "{" ? "}" : "]";
    this.at++;
    if (this.take(close)) return;
    const keys = first === "{" ? new Set<string>() : undefined;
    if (isOnPath && depth === this.target.length) this.keys = keys;
    let count = 0;
    do {
      if (count >= limits.rows) this.refuse(`too many entries: the limit is ${limits.rows}`);
      if (this.next() === close) this.refuse(`JSON allows no comma before ${quote(close)}`);
      const key = keys ? this.key(keys) : count;
      this.value(
        depth + 1,
        isOnPath && depth < this.target.length && String(key) === String(this.target[depth]),
      );
      count++;
    } while (this.take(","));
    if (!this.take(close)) this.fail(`"," or ${quote(close)}`);
  }

  private key(seen: Set<string>): string {
    if (this.next() !== '"') this.fail("a name in double quotes");
    const written = this.string();
    const key = written.includes("\\") ? String(JSON.parse(written)) : written.slice(1, -1);
    if (seen.has(key)) this.refuse(`${quote(key)} is given twice`);
    seen.add(key);
    if (!this.take(":")) this.fail('":"');
    return key;
  }

  private string(): string {
    const start = this.at++;
    for (let character; (character = this.text.charAt(this.at)) !== '"';) {
      if (character < " ") this.fail("a closing quote");
      if (character !== "\\") this.at++;
      else if (!this.match(ESCAPE)) this.fail("an escape such as \\\\ or \\n");
    }
    return this.text.slice(start, ++this.at);
  }

  private fail(wanted: string): never {
    if (this.at >= this.text.length) this.refuse(`expected ${wanted}, but the file ends: is it cut short?`);
    const rest = this.text.slice(this.at, this.at + 30).split("\n")[0];
    if (/^\/[/*]/.test(rest)) this.refuse("JSON allows no comments");
    this.refuse(
      `not valid JSON: expected ${wanted}, found ${rest === "" ? "the end of the line" : quote(rest)}`,
    );
  }

  private refuse(reason: string): never {
    throw new InputError(reason, {
      file: this.file,
      line: lineAt(this.text, Math.min(this.at, this.text.length - 1)),
    });
  }
}

/** Checks the text, and gives the offset of the value at `path`, or of the deepest one on the way to it. */
export function scanJson(text: string, file: string | undefined, path: JsonPath = []): number {
  const walk = new JsonWalk(text, file, path);
  walk.walk();
  return walk.found;
}

/** The keys of the object at `path`, in the order of the text. */
export function scanKeys(text: string, path: JsonPath): string[] {
  const walk = new JsonWalk(text, undefined, path);
  walk.walk();
  return [...(walk.keys ?? [])];
}

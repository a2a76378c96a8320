import { existsSync } from "node:fs";
import { readdir, realpath } from "node:fs/promises";
import { basename, dirname, join, resolve } from "node:path";
import { InputError } from "../core/input-error.js";
import { fileStem, withoutGzip } from "../formats/text/file-name.js";

export interface Job {
  /** Unique in its batch, and the stem of its files. */
  readonly name: string;
  readonly path: string;
  /** YYYY-MM-DD, for an input that holds many days. */
  readonly day?: string;
}

const INPUT_FILE = /^[^.].*\.(m|mat|raw|json|csv|pop)(\.gz)?$/i;
/** A folder that holds one of these is itself one input: a network as tables, or RTS-GMLC. */
const PART_OF_INPUT = /^(bus\.csv|SourceData)$/i;

/** Nothing for a file, nor for a missing path: that is its job's fault to report. */
async function entriesOf(path: string): Promise<string[] | undefined> {
  return readdir(path).catch(() => undefined);
}

async function inputsIn(path: string, out: string, shared: readonly string[]): Promise<string[]> {
  const entries = await entriesOf(path);
  if (entries === undefined || entries.some((entry) => PART_OF_INPUT.test(entry))) return [path];
  if ((await realpath(path)) === (await realpath(out).catch(() => undefined))) {
    throw new InputError("is also the --out folder, so results would be read as cases", { file: path });
  }
  const inputs: string[] = [];
  for (const entry of entries.sort(new Intl.Collator("en", { numeric: true }).compare)) {
    const inner = await entriesOf(join(path, entry));
    const isInput = inner ? inner.some((name) => PART_OF_INPUT.test(name)) : INPUT_FILE.test(entry);
    if (isInput && !shared.some((other) => resolve(other) === resolve(path, entry)))
      inputs.push(join(path, entry));
  }
  if (inputs.length === 0)
    throw new InputError("holds no .m, .mat, .raw, .json, .csv or .pop file", { file: path });
  return inputs;
}

/** Names for one path, shortest first. */
function candidateNames(path: string): string[] {
  const full = resolve(path);
  const stem = fileStem(withoutGzip(full));
  const folder = basename(dirname(full));
  return [stem, `${folder}-${stem}`, basename(full), `${folder}-${basename(full)}`];
}

/** The shortest name that tells each path from the others, also where the file system ignores case. */
function nameInputs(paths: readonly string[]): string[] {
  const candidates = paths.map(candidateNames);
  const uses = new Map<string, number>();
  for (const names of candidates) {
    for (const name of new Set(names.map((name) => name.toLowerCase())))
      uses.set(name, (uses.get(name) ?? 0) + 1);
  }
  return candidates.map((names) => {
    const unique = names.find((name) => uses.get(name.toLowerCase()) === 1);
    if (unique !== undefined) return unique;
    let number = 1;
    while (uses.has(`${names[0]}-${number}`.toLowerCase())) number++;
    uses.set(`${names[0]}-${number}`.toLowerCase(), 2);
    return `${names[0]}-${number}`;
  });
}

/**
 * One job for each input, or for each input and day. A folder of cases stands for the cases in it, without the
 * `shared` files that every job reads.
 */
export async function listJobs(
  paths: readonly string[],
  out: string,
  days?: readonly string[],
  shared: readonly string[] = [],
): Promise<Job[]> {
  // One missing file fails its job. If all are missing, the slip is in the command line.
  if (!paths.some((path) => existsSync(path)))
    throw new InputError("there is no such file", { file: paths[0] });
  const found = (await Promise.all(paths.map((path) => inputsIn(path, out, shared)))).flat();
  const inputs = [...new Map(found.map((path) => [resolve(path), path])).values()];
  return nameInputs(inputs).flatMap((name, index): Job[] => {
    const path = inputs[index];
    return days ? days.map((day) => ({ name: `${name}-${day}`, path, day })) : [{ name, path }];
  });
}

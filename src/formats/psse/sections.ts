import { InputError } from "../../core/input-error.js";
import { checkLimit, limits } from "../../core/limits.js";
import { lineAt } from "../text/decode.js";
import { NEWEST_VERSION, OLDEST_VERSION, type Section, layoutOf, sectionsOf } from "./layouts.js";
import { type RawLine, RawRecord, splitFields } from "./record.js";

export interface RawFile {
  readonly header: RawRecord;
  readonly version: number;
  /** Its IC says that it adds to another case. Some programs write whole cases so. */
  readonly isMarkedAsChanges: boolean;
  readonly sections: ReadonlyMap<Section, readonly RawLine[]>;
}

const IDLE = /^\s*(?:$|@!|\/)/;
/** A line of data may start with 0 too, but then a number follows. */
const SECTION_END = /^\s*0(?:[\s,]*(?:$|\/)|\s+[a-z])/i;
const FILE_END = /^\s*Q\s*(?:$|\/)/i;
const LABEL =
  /END OF (BUS|LOAD|FIXED SHUNT|GENERATOR|BRANCH|TRANSFORMER|TRANSFORMER ADJUSTMENT|SWITCHED SHUNT) DATA/i;

export function endsSection({ text }: RawLine): boolean {
  return SECTION_END.test(text);
}

/** Splits a RAW file into its sections, which only their order tells apart. */
export function splitSections(text: string, file: string | undefined): RawFile {
  checkLimit(lineAt(text, text.length), 4 * limits.rows, "lines", { file });
  const all = text.split("\n").map((content, index): RawLine => ({ file, line: index + 1, text: content }));
  const first = Math.max(
    0,
    all.findIndex((line) => !IDLE.test(line.text)),
  );
  const header = new RawRecord(all[first], layoutOf("header", 0));
  const isMarkedAsChanges = header.code("IC", 0, 0, 1) === 1;
  // Two lines of free text follow the header.
  const lines = all.slice(first + 3).filter((line) => !IDLE.test(line.text));
  const version = versionOf(header, lines[0]);
  const hasSystemData = version >= 34 && !/^\s*[1-9]/.test(lines[0]?.text ?? "");
  const start = hasSystemData ? lines.findIndex((line) => SECTION_END.test(line.text)) + 1 : 0;
  return {
    header,
    version,
    isMarkedAsChanges,
    sections: groupLines(lines.slice(start), version, lines.at(-1) ?? all[first]),
  };
}

function versionOf(header: RawRecord, firstBus: RawLine | undefined): number {
  const named = /PSS\S{0,4}E[- ]?(\d\d)/i.exec(header.source.text)?.[1];
  const version = Math.floor(header.number("REV", 0)) || Number(named ?? guessedVersion(firstBus));
  if (version === 0)
    throw header.error("REV", 'the version is not given: write it third on this line, as in "0, 100.0, 33"');
  if (version >= OLDEST_VERSION && version <= NEWEST_VERSION) return version;
  throw header.error(
    "REV",
    `version ${version} is not supported: save the case as one of ${OLDEST_VERSION} to ${NEWEST_VERSION}`,
  );
}

/** Old files need not say what they are. A bus has 12 fields and its name late in version 23, and 11 up to 30. */
function guessedVersion(firstBus: RawLine | undefined): number {
  if (!firstBus) return 0;
  if (/^(?:[\s,]*[^\s,'"]+(?=[\s,])){9}[\s,]+['"]/.test(firstBus.text)) return OLDEST_VERSION;
  return splitFields(firstBus).length === 11 ? 30 : 0;
}

/** Not every release writes the sections that its version added. The comment then names the one after them. */
function nextPosition(order: readonly Section[], position: number, { text }: RawLine): number {
  const named = /BEGIN (TRANSFORMER|SUBSTATION) DATA/i.exec(text)?.[1].toLowerCase();
  const next = order.findIndex((section) => section === named);
  const canSkip = order[position + 1] === "switching device" || order[position + 1] === "load type";
  return canSkip && next > position ? next : position + 1;
}

function groupLines(lines: readonly RawLine[], version: number, last: RawLine): Map<Section, RawLine[]> {
  const order = sectionsOf(version);
  const sections = new Map(order.map((section): [Section, RawLine[]] => [section, []]));
  let position = 0;
  for (const line of lines) {
    if (FILE_END.test(line.text)) return sections;
    const section = order[position];
    const held = sections.get(section) ?? [];
    // A substation has lists within it, which end as sections do.
    if (!endsSection(line) || section === "substation") held.push(line);
    else {
      const label = LABEL.exec(line.text)?.[1].toLowerCase() ?? section;
      if (label !== section && held.length > 0) {
        const reason = `${label} data end here, where version ${version} has ${section} data: is a section missing, or the version wrong?`;
        throw new InputError(reason, line);
      }
      position = nextPosition(order, position, line);
    }
  }
  const lastNeeded = order.indexOf(version >= 28 && version <= 30 ? "FACTS device" : "switched shunt");
  if (position > lastNeeded && SECTION_END.test(last.text)) return sections;
  throw new InputError(
    `the file ends within its ${order[position]} data: it is cut short, or lacks a last line "Q"`,
    last,
  );
}

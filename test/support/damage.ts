import fc from "fast-check";
import { expect } from "vitest";
import { InputError } from "../../src/index.js";

const SCRAPS = [
  ..."[]{}()'\";,:%/\\\n\t\0-.=^",
  "",
  "0",
  "-1",
  "1e308",
  "1e-320",
  "1e999",
  "99999999999",
  "NaN",
  "Inf",
  "-Inf",
  "null",
  "true",
  "[]",
  "{}",
  '""',
  "end",
  "...",
  "%{",
  "Q",
  "__proto__",
  "constructor",
];

/** Each edit acts at a fraction of the way through the text's words, numbers and signs. */
const edit = fc.tuple(
  fc.constantFrom("replace", "replace", "replace", "insert", "drop", "repeat", "swap", "cut"),
  fc.nat(),
  fc.nat({ max: 30 }),
  fc.constantFrom(...SCRAPS),
);

function mutate(text: string, [action, where, length, scrap]: [string, number, number, string]): string {
  const tokens = text.match(/-?[\w.]+|\s+|[^]/g) ?? [""];
  const [at, other] = [where % tokens.length, (where + length) % tokens.length];
  if (action === "replace") tokens[at] = scrap;
  if (action === "insert") tokens[at] += scrap;
  if (action === "drop") tokens.splice(at, length);
  if (action === "repeat") tokens[at] += tokens.slice(at, at + length).join("");
  if (action === "swap") [tokens[at], tokens[other]] = [tokens[other], tokens[at]];
  return action === "cut" ? text.slice(0, where % (text.length + 1)) : tokens.join("");
}

export function holdsNaN(value: unknown): boolean {
  return typeof value === "object" && value !== null
    ? Object.values(value).some(holdsNaN)
    : Number.isNaN(value);
}

/** However `text` is damaged, `read` gives a result without NaN, or an InputError with its place. */
export async function expectSafeReading(text: string, read: (text: string) => unknown, runs: number) {
  const property = fc.asyncProperty(
    fc.noBias(fc.array(edit, { minLength: 1, maxLength: 2 })),
    async (edits) => {
      try {
        expect(holdsNaN(await read(edits.reduce(mutate, text)))).toBe(false);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        expect(error, error.message).toMatchObject({ file: expect.any(String), line: expect.any(Number) });
      }
    },
  );
  await fc.assert(property, { numRuns: Number(process.env.GRIDCONE_MUTATIONS ?? runs) });
}

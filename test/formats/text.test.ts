import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { closestName } from "../../src/core/wording.js";
import { decodeText } from "../../src/formats/text/decode.js";
import { JsonDocument } from "../../src/formats/text/json.js";
import { readTable } from "../../src/formats/text/table.js";
import { refusal } from "../support/refusal.js";

const SPEC = { required: ["name", "max_mw"], optional: ["startup_cost"] };
const open = (text: string) => readTable(text, SPEC, { file: "t.csv" });
const values = (text: string) => open(text).rows.map((row) => row.number("max_mw"));

describe("decoding", () => {
  it("finds the dashes, quotes and euro sign of Windows-1252", () => {
    expect(decodeText(Uint8Array.of(0x80, 0x96, 0x92, 0xe9))).toBe("€–’é");
  });

  it("takes a named encoding, unless a byte-order mark says otherwise", () => {
    expect(decodeText(Uint8Array.of(0x93, 0xfa), { encoding: "shift_jis" })).toBe("日");
    expect(decodeText(Buffer.from("\ufeffé"), { encoding: "shift_jis" })).toBe("é");
    expect(() => decodeText(Uint8Array.of(65), { encoding: "klingon" })).toThrow(/not a known encoding/);
  });

  it.each([
    ["PK\x03\x04", /Excel/],
    ["\x1f\x8b\b", /gzip/],
    ["MATLAB 7.3 MAT-file", /savecase/],
    ["some text\nand\0", /line 2.*NUL/],
    [" \r\n", /empty/],
  ])("says what a file is that is no text: %#", (head, message) =>
    expect(() => decodeText(Buffer.from(head, "latin1"))).toThrow(message),
  );
});

describe("a table", () => {
  it.each([
    ["name,max_mw\na,1.250", [1.25]],
    ["name;max_mw\na;1,250\nb;0,5", [1.25, 0.5]],
    ["name;max_mw\na;1.250\nb;0,5", [1250, 0.5]],
    ["name;max_mw\na;1.250\nb;0.5", [1.25, 0.5]],
    ['name,max_mw\na,"1,250"\nb,"$1,234,567.5"', [1250, 1234567.5]],
    ["name\tmax_mw\na\t1\u202f250,5\nb\t−1'000\nc\t1,5E-3\nd\tinf", [1250.5, -1000, 0.0015, Infinity]],
    ["sep=;\nOffers, by name;;\n;;\n Max MW ; NAME ;\n\n 5 ; a ;\n# a remark\n;;\n", [5]],
  ])("reads its numbers: %#", (text, expected) => expect(values(text)).toEqual(expected));

  it.each([
    ["name;max_mw\na;1,250", 2, /max_mw: "1,250" is ambiguous/],
    ["name;max_mw\n1.5;1.250", 2, /ambiguous/],
    ["name;max_mw\na;0,5\nb;0.5\nc;1.250", 4, /ambiguous/],
    ["name,max_mw\na,1,5", 2, /3 cells and the header 2/],
    ["name,max_mw\na,1\nb", 3, /cut short/],
    ['name,max_mw\n"a\nb",1\nc,0x10', 4, /"0x10" is not a number/],
    ["name,max_mw\na,1.2.3", 2, /not a number/],
    ["name,max_mw\na,1e999", 2, /not a number/],
    ["name,max_mw\na,1\nb,2\nTotal,3", 4, /row of sums/],
    ["name,max_mw\na,-", 2, /not a number/],
    ["name,max_mw\na,", 2, /empty/],
    ['name,max_mw\na,1\n"b,2', 3, /never closed/],
    ["title\nname,mx_mw\na,1", 2, /is "mx_mw" meant/],
    ["name,max_mw,MAX MW\na,1,2", 1, /same column/],
  ])("refuses with line and cause: %#", (text, line, message) => {
    expect(refusal(() => values(text))).toMatchObject({
      file: "t.csv",
      line,
      message: expect.stringMatching(message),
    });
  });

  it("warns of values under no heading, and not of an empty column", () => {
    expect(open("name,,max_mw,,\na,7,1,,").warnings).toEqual([
      "Values under no heading are ignored in t.csv: column 2.",
    ]);
    expect(open(",name,max_mw\n,a,1").warnings).toEqual([]);
  });

  it("warns once of unknown columns, with a suggestion", () => {
    expect(open("name,max_mw,owner,strtup_cost\na,1,b,2").warnings).toEqual([
      '2 unknown columns are ignored in t.csv: "owner", "strtup_cost" (did you mean "startup_cost"?).',
    ]);
    expect(closestName("fuel", SPEC.required)).toBeUndefined();
  });

  it("warns where its code page is not the one guessed", () => {
    const cyrillic = Buffer.from("name,max_mw\n\xcc\xee\xf1\xea\xe2\xe0,1", "latin1");
    expect(readTable(cyrillic, SPEC).warnings).toEqual([expect.stringMatching(/garbled.*--encoding/)]);
    expect(readTable(cyrillic, SPEC, { encoding: "windows-1251" }).warnings).toEqual([]);
    expect(open("name,max_mw\nSÃO JOÃO ———— Jyväskylä,1").warnings).toEqual([]);
  });

  it("reads a number as any locale writes it, or calls it ambiguous", () => {
    const formats = ["en-US", "de-DE", "fr-FR", "de-CH", "sv-SE"].map(
      (locale) => new Intl.NumberFormat(locale),
    );
    const property = fc.property(
      fc.constantFrom(...formats),
      fc.array(fc.integer({ min: -1e8, max: 1e8 }), { minLength: 1, maxLength: 3 }),
      fc.constantFrom(1, 100, 1000),
      (format, integers, divisor) => {
        const numbers = integers.map((integer) => integer / divisor);
        let outcome;
        try {
          outcome = values(`name;max_mw\n${numbers.map((value) => `a;${format.format(value)}`).join("\n")}`);
        } catch (error) {
          return /ambiguous/.test(String(error));
        }
        return outcome.every((value, k) => value === numbers[k]);
      },
    );
    fc.assert(property, { numRuns: 1000 });
  });
});

describe("JSON", () => {
  it.each([
    ['{\n"a": 1,\n"a": 2}', 3, /"a" is given twice/],
    ['{"a": [1,\n]}', 2, /no comma before/],
    ['{"a":\n NaN}', 2, /found "NaN/],
    ["{\n// note\n}", 2, /no comments/],
    ['{"a":\n"b', 2, /cut short/],
    ["[".repeat(1e5), 1, /limit/],
  ])("has the line of its fault: %#", (text, line, message) => {
    expect(refusal(() => new JsonDocument(text))).toMatchObject({
      line,
      message: expect.stringMatching(message),
    });
  });

  it("takes whatever JSON.stringify writes", () => {
    fc.assert(
      fc.property(fc.json(), (text) => void expect(new JsonDocument(text).value).toEqual(JSON.parse(text))),
    );
  });
});

it("refuses a row that an unquoted comma has pushed into its empty last cell", () => {
  const read = (text: string) => readTable(text, { required: ["mw", "cost"], optional: ["ramp"] });
  expect(() => read("mw,cost,ramp\n90,20,\n1,250,30,\n")).toThrow(
    /line 3: this row has 4 cells and the header 3/,
  );
  expect(read("mw,cost,ramp\n90,20,,\n250,30,1,\n").rows.map((row) => row.number("cost"))).toEqual([20, 30]);
});

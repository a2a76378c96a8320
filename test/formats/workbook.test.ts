import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { describe, expect, it } from "vitest";
import writeExcelFile from "write-excel-file/node";
import { formatCsvFolder } from "../../src/formats/csv/write.js";
import { readWorkbook } from "../../src/formats/workbook/read.js";
import { InputError, parseMarket } from "../../src/index.js";
import { readMarket, readNetwork } from "../../src/node.js";
import { expectSafeReading } from "../support/damage.js";
import { scratchFolder } from "../support/cli.js";

type Rows = unknown[][];

const bytesOf = async (sheets: Record<string, Rows>) =>
  writeExcelFile(Object.entries(sheets).map(([sheet, data]) => ({ sheet, data })) as never).toBuffer();

/** Edits the XML of the first sheet, for what the library cannot write. */
function edited(bytes: Uint8Array, edit: (xml: string) => string, path = "xl/worksheets/sheet1.xml") {
  const parts = unzipSync(bytes);
  return zipSync({ ...parts, [path]: strToU8(edit(strFromU8(parts[path]))) }, { level: 1 });
}

function saved(bytes: Uint8Array | string, name = "book.xlsx") {
  const path = join(scratchFolder(), name);
  writeFileSync(path, bytes);
  return path;
}

const rowsOf = (csv: string): Rows =>
  csv
    .trim()
    .split("\n")
    .map((line) => line.split(",").map((cell) => (/^-?\d/.test(cell) ? Number(cell) : cell || null)));
const OFFERS = "name,min_mw,max_mw,marginal_cost\ncoal,1.125,100,25\ngas,0,100,60";
const formula = (value: string) => ({ type: "Formula", value });
const stamp = (text: string) => ({ value: new Date(`${text}Z`), format: "yyyy-mm-dd hh:mm" });

describe("a workbook", () => {
  it("gives the market of its CSV files, with a title, formulas and dates", async () => {
    const offers = [["Offers, winter; by name"], [], ...rowsOf(OFFERS)];
    offers[4][3] = formula("D4*2.4");
    const hours = Array.from({ length: 24 }, (_, k) => `2031-03-04 ${String(k).padStart(2, "0")}:00`);
    const profile = [["period", "demand_mw"], ...hours.map((hour, k) => [stamp(hour), 80.125 + k])];
    const bytes = edited(await bytesOf({ Offers: offers, Demand: profile }), (xml) =>
      xml.replace("</f>", "</f><v>60</v>"),
    );
    const csv = ["period,demand_mw", ...hours.map((hour, k) => `${hour},${80.125 + k}`)].join("\n");
    expect(await readMarket(saved(bytes))).toEqual(parseMarket(OFFERS, { file: "book.csv", profile: csv }));
  });

  it("holds a network, or a market on one", async () => {
    const network = await readNetwork("cases/mesh5.m");
    const tables = Object.entries(formatCsvFolder(network)).map(([file, text]) => [
      file.slice(0, -4),
      rowsOf(text),
    ]);
    const sheets = Object.fromEntries(tables);
    expect(await readNetwork(saved(await bytesOf(sheets)))).toEqual(network);
    const offers = "name,bus,max_mw,marginal_cost\na,2,900,7";
    const market = await readMarket(saved(await bytesOf({ ...sheets, offers: rowsOf(offers) })));
    expect(market).toEqual(parseMarket(offers, { file: "book.csv", network }));
  });

  it("is searched for its one table of offers, and otherwise needs a choice", async () => {
    const notes = [["Prices in dollars"]];
    const one = await readMarket(saved(await bytesOf({ Notes: notes, May: rowsOf(OFFERS) })), { demand: 5 });
    expect(one.warnings).toEqual(['These sheets of book.xlsx are not read: "Notes".']);
    const two = saved(await bytesOf({ May: rowsOf(OFFERS.replace(",25", ",x")), June: rowsOf(OFFERS) }));
    await expect(readMarket(two, { demand: 5 })).rejects.toThrow(/"May", "June".*--sheet/);
    await expect(readMarket(two, { demand: 5, sheet: "may" })).rejects.toThrow(
      /xlsx\[May\]:2: marginal_cost/,
    );
    await expect(readMarket(two, { demand: 5, sheet: "Jane" })).rejects.toThrow(/did you mean "June"/);
    await expect(readMarket("cases/scarf.csv", { demand: 5, sheet: "May" })).rejects.toThrow(
      /none to choose/,
    );
  });

  it("serves as a profile, and as costs", async () => {
    const profile = saved(
      await bytesOf({
        A: [["x"]],
        B: [
          ["hour", "scale"],
          [1, { value: 0.4, format: "0%" }],
        ],
      }),
    );
    expect((await readMarket("cases/scarf.csv", { demand: 50, profile, sheet: "B" })).demandMw).toEqual([20]);
    const { generators } = await readNetwork("cases/mesh5.m");
    const costs = saved(await bytesOf({ A: [["marginal_cost"], ...generators.map(() => [1.375])] }));
    expect((await readNetwork("cases/mesh5.m", { costs })).generators[0].cost).toMatchObject({
      coefficients: [0, 1.375, 0],
    });
  });

  it.each([
    ["an error", '<c r="B2" t="e"><f>1/0</f><v>#DIV/0!</v></c>', /:2: min_mw: "#DIV\/0!" is not a number/],
    ["a formula without a value", '<c r="B2"><f>1+1</f></c>', /"#UNCALCULATED"/],
    ["text with a doubtful comma", '<c r="B2" t="str"><v>1,250</v></c>', /"'1,250" is not a number/],
    ["a cell far away", '<c r="XFD900000"><v>1</v></c>', /too many cells/],
    ["a row far away", '</row><row r="999999999">', /too many rows/],
  ])("is refused with %s", async (_, cell, message) => {
    const bytes = edited(await bytesOf({ A: rowsOf(OFFERS) }), (xml) =>
      xml.replace(/<c r="B2".*?<\/c>/, cell),
    );
    await expect(readMarket(saved(bytes), { demand: 5 })).rejects.toThrow(message);
  });

  it("warns of formulas that a program stored as 0", async () => {
    const zero = edited(await bytesOf({ A: [[formula("1+1")]] }), (xml) =>
      xml.replace("</f>", "</f><v>0</v>"),
    );
    const stale = edited(
      zero,
      (xml) => xml.replace("</workbook>", '<calcPr fullCalcOnLoad="1"/></workbook>'),
      "xl/workbook.xml",
    );
    expect((await readWorkbook(zero, "b.xlsx")).warnings).toEqual([]);
    expect((await readWorkbook(stale, "b.xlsx")).warnings.join()).toMatch(/never have been calculated/);
  });

  it("is read whole or refused, however its bytes are damaged", async () => {
    const bytes = await bytesOf({ A: rowsOf(OFFERS) });
    const whole = await readWorkbook(bytes, "b.xlsx");
    const property = fc.asyncProperty(
      fc.noBias(fc.nat(bytes.length - 1)),
      fc.boolean(),
      async (at, isCut) => {
        const damaged = isCut
          ? bytes.subarray(0, at)
          : bytes.map((byte, k) => (k === at ? byte ^ 0x10 : byte));
        const outcome = await readWorkbook(damaged, "b.xlsx").catch((error) => error);
        if (!(outcome instanceof InputError)) expect(outcome).toEqual(whole);
      },
    );
    await fc.assert(property, { numRuns: 25 });
  });

  it("gives a market or an InputError, however its sheet is damaged", async () => {
    const bytes = await bytesOf({ A: rowsOf(OFFERS) });
    const path = saved(bytes);
    const xml = strFromU8(unzipSync(readFileSync(path))["xl/worksheets/sheet1.xml"]);
    const read = async (text: string) => {
      writeFileSync(
        path,
        edited(bytes, () => text),
      );
      // A workbook that cannot be opened has no line to name.
      return readMarket(path, { demand: 5 }).catch((error) => {
        if (!(error instanceof InputError) || error.file !== path) throw error;
      });
    };
    await expectSafeReading(xml, read, 20);
  });
});

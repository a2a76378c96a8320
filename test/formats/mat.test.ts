import { readFileSync } from "node:fs";
import { deflateSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { readVariables } from "../../src/formats/mat/variables.js";
import { InputError, parseMarket, parseNetwork } from "../../src/index.js";
import { readAny } from "../../src/files/read-any.js";
import { readMarket, readNetwork } from "../../src/node.js";
import { holdsNaN } from "../support/damage.js";
import { refusal } from "../support/refusal.js";

/** The case of mat-files/write.py. */
const TEXT = `mpc.version = '2'; mpc.baseMVA = 50;
mpc.bus = [1 3 0 0 0 0 1 1.02 0 110 1 1.1 0.9; 2 2 20 5 0 4 1 1 0 110 1 1.1 0.9; 7 1 90.5 30 0 0 1 1 0 110 1 1.05 0.95];
mpc.gen = [1 0 0 Inf -Inf 1.02 100 1 200 0; 2 40 0 50 -50 1.01 100 1 80 10];
mpc.branch = [1 2 0.01 0.1 0.02 0 0 0 0 0 1 -360 360; 1 7 0.02 0.12 0 60 70 80 0.98 2 1 -30 30; 2 7 0.01 0.08 0 0 0 0 0 0 1 -360 360];
mpc.gencost = [2 0 0 2 20 -3; 2 150 0 2 35 0];
mpc.bus_name = {'Åby'; '東'; 'South'};`;
/** Every byte in a long run of the damaged-file tests. */
const STRIDE = process.env.GRIDCONE_MUTATIONS ? 1 : 13;
const pathOf = (name: string) => `test/formats/mat-files/${name}.mat`;

describe.each(["compressed", "struct", "variables"])("%s.mat, from SciPy", (name) => {
  const bytes = readFileSync(pathOf(name));
  const warnings =
    name === "compressed" ? ["These fields of the case are not modelled: a (2 rows), v (2 rows)."] : [];
  const expected = { ...parseNetwork(TEXT), name, warnings };

  it("is the same network as its text, by every way in", async () => {
    expect(parseNetwork(bytes, { file: `${name}.any` })).toEqual(expected);
    expect(await readNetwork(pathOf(name))).toEqual(expected);
    expect(await readAny(pathOf(name), {})).toEqual({ kind: "network", network: expected });
    for (const market of [parseMarket(bytes), await readMarket(pathOf(name))])
      expect(market.units).toEqual(parseMarket(TEXT).units);
  });

  it("gives a result without NaN or an InputError with its file, however a byte is changed or it is cut", () => {
    for (let at = 0; at < bytes.length; at += STRIDE) {
      const changed = [0xff, 1 << (at % 8)].map((mask) => Uint8Array.from(bytes).with(at, bytes[at] ^ mask));
      for (const damaged of [...changed, bytes.subarray(0, at)]) {
        try {
          const network = parseNetwork(damaged, { file: "case.mat" });
          // Only compressed variables have a checksum.
          if (name === "compressed") expect(network.buses).toEqual(expected.buses);
          if (holdsNaN(network)) throw new Error(`NaN from byte ${at}`);
        } catch (error) {
          if (!(error instanceof InputError) || error.file !== "case.mat") throw error;
        }
      }
    }
  });
});

// SciPy writes neither the other byte order nor MATLAB's packing of whole numbers, so these are spelt out.
const words = (...values: number[]) => Buffer.from(Uint32Array.from(values).buffer).swap32();
const element = (type: number, ...parts: Buffer[]) => {
  const data = Buffer.concat(parts);
  return Buffer.concat([words(type, data.length), data, Buffer.alloc(type === 15 ? 0 : -data.length & 7)]);
};
const array = (kind: number, name: string, sizes: number[], ...data: Buffer[]) =>
  element(
    14,
    element(6, words(kind, 0)),
    element(5, words(...sizes)),
    element(1, Buffer.from(name)),
    ...data,
  );
const struct = (name: string, field: string, value: Buffer) =>
  array(2, name, [1, 1], element(5, words(8)), element(1, Buffer.from(field.padEnd(8, "\0"))), value);
const bigEndian = (...variables: Buffer[]) =>
  Buffer.concat([Buffer.from(`${"MATLAB 5.0 MAT-file".padEnd(124)}\x01\0MI`), ...variables]);
const bytesAs = (name: string, sizes: number[], ...values: number[]) =>
  array(6, name, sizes, element(2, Buffer.from(values)));

it("reads big-endian files, whole numbers stored as bytes, and UTF-16 text", () => {
  const text = array(4, "t", [1, 2], element(4, Buffer.from("é日", "utf16le").swap16()));
  const variables = readVariables(
    bigEndian(element(15, deflateSync(bytesAs("m", [2, 3], 1, 2, 3, 4, 5, 200))), text),
    "f",
  );
  expect(Object.fromEntries(variables)).toEqual({
    m: { kind: "matrix", rows: 2, columns: 3, data: Float64Array.of(1, 3, 5, 2, 4, 200) },
    t: { kind: "text", value: "é日" },
  });
});

const nested = (depth: number): Buffer =>
  depth === 0 ? bytesAs("", [1, 1], 1) : array(1, "c", [1, 1], nested(depth - 1));
const busRow = (type: number) => bytesAs("bus", [1, 13], 1, type, ...Array(11).fill(1));
const rest = [bytesAs("baseMVA", [1, 1], 100), bytesAs("gen", [0, 0]), bytesAs("branch", [0, 0])];

it.each([
  [[bytesAs("x", [1, 1], 1)], /holds no MATPOWER case: it has "x", but no baseMVA/],
  [["a", "b"].map((name) => struct(name, "bus", bytesAs("", [0, 0]))), /several cases \("a", "b"\)/],
  [[busRow(9), ...rest], /bus row 1, BUS_TYPE: must be 1/],
  [[array(5, "bus", [1, 13]), ...rest], /bus: must be a table of numbers, not a sparse matrix/],
  [[bytesAs("x", [1e6, 1e6], 1)], /too many numbers/],
  [[bytesAs("x", [2, 2], 1, 2, 3)], /size does not fit/],
  [[bytesAs("x", [1, 1], 1).subarray(0, -8)], /damaged or cut short: an element is longer/],
  [[nested(120)], /too many levels/],
])("refuses a MAT-file with its cause: %#", (variables, message) => {
  expect(refusal(() => parseNetwork(bigEndian(...variables), { file: "f.mat" }))).toMatchObject({
    file: "f.mat",
    message: expect.stringMatching(message),
  });
});

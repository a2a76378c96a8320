import { describe, expect, it } from "vitest";
import { findPath, readBytes } from "../../src/files/read.js";
import { readRtsGmlc } from "../../src/formats/market/rts-gmlc/read.js";
import { buildMarket } from "../../src/formats/market/source/source.js";
import { decodeText } from "../../src/formats/text/decode.js";
import { expectSafeReading } from "../support/damage.js";
import { ANY_FILE, TABLES } from "../support/resave.js";
import { hasShared, sharedPath } from "../support/shared.js";

const folder = sharedPath("data/rts-gmlc/SourceData");
const texts = new Map<string, string | undefined>();

/** Of a series, only the first day. */
async function textOf(file: string) {
  if (!texts.has(file)) {
    const path = await findPath(folder, ...file.split("/"));
    const lines = path && decodeText(await readBytes(path)).split("\n");
    texts.set(file, lines && lines.slice(0, file.includes("/") ? 25 : undefined).join("\n"));
  }
  return texts.get(file);
}

async function readWith(changed: string, content: string | Uint8Array) {
  const source = await readRtsGmlc(folder, "2020-01-01", async (file) => {
    const text = file === changed ? decodeText(content, { file }) : await textOf(file);
    return text === undefined ? undefined : { file, text };
  });
  return buildMarket(source, {});
}

const LOAD = "../timeseries_data_files/Load/DAY_AHEAD_regional_Load.csv";

describe
  .skipIf(!hasShared)
  .each([
    "bus.csv",
    "gen.csv",
    "branch.csv",
    "dc_branch.csv",
    "reserves.csv",
    "timeseries_pointers.csv",
    LOAD,
  ])("RTS-GMLC's %s", (file) => {
  it("is read safely when it is damaged", async () => {
    await expectSafeReading((await textOf(file))!, (text) => readWith(file, text), 60);
  });

  it("is the same when it is saved again", async () => {
    const text = (await textOf(file))!;
    const original = await readWith(file, text);
    // Paths and quoted lists do not survive a blind change of points and commas.
    const changes = { ...ANY_FILE, ...(!/"|\.csv/.test(text) && TABLES) };
    for (const [how, change] of Object.entries(changes))
      expect(await readWith(file, change(text)), how).toEqual(original);
  });
});

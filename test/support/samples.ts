import { readFileSync } from "node:fs";
import { parseCsvFolder } from "../../src/formats/csv/read.js";
import { formatCsvFolder } from "../../src/formats/csv/write.js";
import { formatNetworkJson } from "../../src/formats/json/network.js";
import { formatMarketJson } from "../../src/formats/json/write-market.js";
import { parseMarket, parseNetwork, parsePolynomialProblem } from "../../src/index.js";
import { OLD_RAW, sampleRaw } from "./raw.js";
import { DEVICES, solvedRaw } from "./solved-raw.js";

export interface Sample {
  readonly file: string;
  readonly text: string;
  read(input: string | Uint8Array): unknown;
}

const STATEMENTS = `
mpc.bus_name = { 'Åby'; 'b'; 'c'; 'd'; 'e' };
define_constants;
scale = 50/3;
if scale > 1
  mpc.bus(:, [PD, QD]) = mpc.bus(:, [PD, QD]) * sin(acos(0.6)) / scale;
end
`;
const OFFERS =
  "name,count,side,min_mw,max_mw,marginal_cost,startup_cost\nMühle,2,sell,0.5,16,3.25,1053\ntown,1,buy,0,7.5,40,0\n";

const matpower = readFileSync("cases/mesh5.m", "utf8") + STATEMENTS;
const network = parseNetwork(matpower);
const folder = Object.fromEntries(
  Object.entries(formatCsvFolder(network)).map(([file, content]) => [file.slice(0, -4), { file, content }]),
);
const dayAhead = readFileSync("cases/day-ahead.json", "utf8");

function sample(
  file: string,
  text: string,
  read: (input: string | Uint8Array, options: { file: string }) => unknown,
): Sample {
  return { file, text, read: (input) => read(input, { file }) };
}

/** A valid input for every reader. */
export const samples: readonly Sample[] = [
  sample("case.m", matpower, parseNetwork),
  sample("v30.raw", sampleRaw(30), parseNetwork),
  sample("v23.raw", OLD_RAW, parseNetwork),
  sample("v36.raw", sampleRaw(36), parseNetwork),
  sample("devices.raw", solvedRaw(DEVICES), parseNetwork),
  sample("v35.raw", sampleRaw(35), parseNetwork),
  sample("network.json", formatNetworkJson(network), parseNetwork),
  ...Object.entries(folder).map(([name, { file, content }]) =>
    sample(file, content, (input) =>
      parseCsvFolder({ ...folder, [name]: { file, content: input } }, "folder"),
    ),
  ),
  sample("costs.csv", "bus,id,marginal_cost,quadratic_cost\n10,G1,21.5,0.004\n", (costs) =>
    parseNetwork(sampleRaw(33), { costs }),
  ),
  sample("offers.csv", OFFERS, (input, { file }) => parseMarket(input, { file, demand: 5 })),
  sample("profile.csv", "period,demand_mw\n1,10.5\n2,20\n", (profile) =>
    parseMarket(OFFERS, { file: "offers.csv", profile }),
  ),
  sample("crate.pop", readFileSync("cases/crate.pop", "utf8"), parsePolynomialProblem),
  sample("pglib-uc.json", dayAhead, parseMarket),
  sample("market.json", formatMarketJson(parseMarket(matpower)), parseMarket),
];

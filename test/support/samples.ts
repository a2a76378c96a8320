import { readFileSync } from "node:fs";
import { parseCsvFolder } from "../../src/formats/csv/read.js";
import { formatCsvFolder } from "../../src/formats/csv/write.js";
import { formatNetworkJson } from "../../src/formats/json/network.js";
import { formatMarketJson } from "../../src/formats/json/write-market.js";
import { parseMarket, parseNetwork, parsePolynomialProblem } from "../../src/index.js";
import { EGRET, UNIT_COMMITMENT } from "./peers.js";
import { POWERMODELS } from "./powermodels.js";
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

/** Without the warnings, which quote headings as they are written. */
const offersOf = (input: string | Uint8Array, options: { file: string }, isZonal = false) => ({
  ...parseMarket(input, { ...options, ...(isZonal ? { profile: "period,north\n1,5" } : { demand: 5 }) }),
  warnings: [],
});
const ZONES = "name,zone,mw,price\n7,north,9,1\nc,south,9,2\n";

/** A valid input for every reader. */
export const samples: readonly Sample[] = [
  sample("case.m", matpower, parseNetwork),
  sample("v30.raw", sampleRaw(30), parseNetwork),
  sample("v23.raw", OLD_RAW, parseNetwork),
  sample("v36.raw", sampleRaw(36), parseNetwork),
  sample("devices.raw", solvedRaw(DEVICES), parseNetwork),
  sample("v35.raw", sampleRaw(35), parseNetwork),
  sample("powermodels.json", JSON.stringify(POWERMODELS, null, 1), parseNetwork),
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
  sample(
    "plants.csv",
    "Plant,Zone,Pmin (kW),Pmax (kW),Cost (cent/kWh)\nMühle,North,500,16000,3.25\nMühle,South,0,7500.5,4\n",
    offersOf,
  ),
  sample(
    "wide.csv",
    "unit,side,mw1,price1,mw2,price2\nMühle,sell,10.5,20,5,31.5\ntown,buy,7,40,2.5,25\n",
    offersOf,
  ),
  sample(
    "generators.csv",
    "name,p_nom,p_min_pu,p_max_pu,marginal_cost,committable,start_up_cost\ncoal,80,0.25,1,21.5,True,100\nwind,40,0,0.5,0,False,0\n",
    offersOf,
  ),
  sample(
    "long.csv",
    "time,unit,side,mw,price\n2031-10-26 01:00,a,sell,10.5,20\n2031-10-26 02:00,a,sell,7,-3\n2031-10-26 02:00,a,sell,8,4\n2031-10-26 03:00,a,sell,9,4\n",
    offersOf,
  ),
  sample(
    "curves.csv",
    "date,period,price,cum_sell_mw,cum_buy_mw\n20310304,1,0.5,10,90\n20310304,1,8,70.5,60\n20310304,2,5,10,40\n",
    offersOf,
  ),
  sample(
    "omie.csv",
    "Hora,Fecha,Pais,Unidad,Tipo Oferta,Energía Compra/Venta,Precio Compra/Venta,Ofertada (O)/Casada (C)\n1,02/01/2009,MI,,C,30.5,18.03,C\n1,02/01/2009,MI,,V,40,5.5,C\n1,02/01/2009,MI,,V,9,1,O\n",
    offersOf,
  ),
  sample(
    "aemo.csv",
    "interval_end,DUID,region,side,loss_factor,MAXAVAIL,PRICEBAND1,PRICEBAND2,BANDAVAIL1,BANDAVAIL2\n2031/03/04 06:00:00,A,NSW1,sell,0.95,40,-9.5,70,30,20\n2031/03/04 06:05:00,B,SA1,buy,1,9,5,60,4,8\n",
    offersOf,
  ),
  ...Object.entries({
    storage: "name,bus,max_mw,hours,round_trip_efficiency\nb,north,2.5,4,0.81\n",
    reserves: "side,name,product,mw,price\nsell,7,spinning_reserve,3,4.5\nbuy,,spinning_reserve,2,900\n",
    links: "from,to,max_mw,reverse_mw\nnorth,south,4.5,2\n",
  }).map(([table, text]) =>
    sample(`${table}.csv`, text, (input) =>
      offersOf(ZONES, { file: "zones.csv", [table]: input }, table === "links"),
    ),
  ),
  sample("crate.pop", readFileSync("cases/crate.pop", "utf8"), parsePolynomialProblem),
  sample("pglib-uc.json", dayAhead, parseMarket),
  sample("egret.json", JSON.stringify(EGRET, null, 1), parseMarket),
  sample("unitcommitment.json", JSON.stringify(UNIT_COMMITMENT, null, 1), parseMarket),
  sample("real-time.json", readFileSync("cases/real-time.json", "utf8"), parseMarket),
  sample("market.json", formatMarketJson(parseMarket(matpower)), parseMarket),
];

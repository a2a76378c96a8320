import { expect, it } from "vitest";
import { parseCsvFolder } from "../../src/formats/csv/read.js";
import { formatNetworkJson } from "../../src/formats/json/network.js";
import { parseMarket, parseNetwork, solveOpf, solvePowerFlow } from "../../src/index.js";
import { refusal } from "../support/refusal.js";

it.each([
  [
    "net.json",
    '{"_module": "pandapower.auxiliary", "_class": "pandapowerNet", "_object": {}}',
    /pandapower.*to_mpc/,
  ],
  ["grid.rawx", '{"network": {"caseid": {"fields": ["ic"], "data": [0]}}}', /RAWX.*RAW file/],
  [
    "grid.txt",
    " 01/02/30 TEST  100.0  2030 S\nBUS DATA FOLLOWS      1 ITEMS\n-999\n",
    /IEEE Common Data Format.*cdf2mpc/,
  ],
  [
    "eq.xml",
    '<?xml version="1.0"?>\n<rdf:RDF xmlns:cim="http://iec.ch/TC57/2013/CIM-schema-cim16#">',
    /CGMES/,
  ],
  ["grid.xiidm", '<?xml version="1.0"?>\n<iidm:network id="a">', /PowSyBl/],
  ["grid.uct", "##C 2007.05.01\na note\n##N\n##ZBE\n", /UCTE/],
  ["grid.dgs", "* a note\n$$General;ID(a:40);Descr(a:40)\n", /PowerFactory/],
  ["grid.aux", "// a note\nDATA (BUS, [BusNum, BusName])\n{\n}", /PowerWorld/],
  ["grid.epc", "title\n!\nsolution parameters\nsbase 100\n!\nbus data  [ 1] ty\n", /PSLF/],
  ["master.dss", "Clear\nNew Circuit.feeder basekv=11\n", /OpenDSS/],
  ["case.py", 'def case():\n    ppc = {"version": "2"}\n', /PYPOWER.*savemat/],
  ["grid.m", "Bus.con = [1 110 1 0];\n", /PSAT/],
  ["grid.mat", "# Created by Octave 9\n# name: mpc\n", /Octave.*-v7/],
  ["grid.mat", "MATLAB 7.3 MAT-file, Platform", /7\.3.*-v7/],
  ["grid.nc", "\x89HDF\r\n\x1a\n\0", /PyPSA/],
  ["grid.pwb", "abc\0defghi", /PowerWorld/],
])("names %s for what it is, as a network and as a market", (file, text, message) => {
  for (const parse of [parseNetwork, parseMarket])
    expect(refusal(() => parse(Buffer.from(text, "latin1"), { file })).message).toMatch(message);
});

const CASE = `mpc.baseMVA = 100;
mpc.bus = [1 3 0 0 0 0 1 1 0 110 1 1.1 0.9; 2 1 50 10 0 0 1 1 0 110 1 1.1 0.9];
mpc.gen = [1 0 0 99 -99 1.02 100 1 200 0];
mpc.branch = [1 2 0.01 0.1 0 0 0 0 0 0 1];
`;

it("loads what savecase writes for user constraints, costs and extensions, and names it", () => {
  const { warnings } = parseNetwork(`${CASE}
ijs = [\n\t1\t5\t1;\n\t2\t6\t-1;\n];
mpc.A = sparse(ijs(:, 1), ijs(:, 2), ijs(:, 3), 2, 600000);
lu = [\n\t-Inf\t0.5;\n\t0\t1;\n];
mpc.l = lu(:, 1);
mpc.N = sparse(3, 600000);
Cw_fparm = [\n\t1\t1\t0\t0\t1;\n];
mpc.fparm = Cw_fparm(:, 2:5);
mpc.if.map = [\n\t1\t-1;\n];
mpc.reserves.req = [\t60;\t20\t];
mpc.softlims.RATE_A.hl_mod = 'remove';     %% type of hard limit modification
`);
  expect(warnings.join()).toMatch(
    /a \(2 rows\), l \(2 rows\), n \(3 rows\), fparm \(1 row\), if \(1 field\), reserves.*softlims/,
  );
});

it("solves a power flow despite spare rows of gencost, and refuses them where costs are needed", async () => {
  const text = `${CASE}mpc.gencost = [2 0 0 2 20 0; 2 0 0 2 35 0; 2 0 0 2 40 0];`;
  const network = parseNetwork(text, { file: "spare.m" });
  const { buses, warnings } = await solvePowerFlow(network);
  expect([buses[1].vm, warnings]).toEqual([
    expect.closeTo(1.00389, 5),
    [expect.stringContaining("costs are not read")],
  ]);
  const cause = /spare.m:5: gencost: has 3 rows for 1 generator/;
  await expect(solveOpf(network)).rejects.toThrow(cause);
  expect(() => parseMarket(text, { file: "spare.m" })).toThrow(cause);
  expect(parseNetwork(formatNetworkJson(network))).toEqual(network);
  expect(parseNetwork(text, { costs: "marginal_cost\n20" }).costError).toBeUndefined();
});

it.each([
  [{ info: ",INFO\nversion,2\nbaseMVA,10\n" }, 10],
  [{ case: "VERSION,BASE_MVA\n2,10\n" }, 10],
  [{ case: "BASE_MVA\n10\n", info: ",INFO\nbaseMVA,20\n" }, 10],
  [{ info: "author,date\nsomeone,today\n" }, 100],
])("reads a folder as matpowercaseframes writes it: %j", (summary, baseMva) => {
  const tables = {
    bus: "bus,BUS_I,BUS_TYPE,PD,VMAX,VMIN\n1,1.0,3.0,0.0,1.1,0.9\n2,2.0,1.0,5.0,1.1,0.9\n",
    gen: "gen,GEN_BUS,PMAX\n1,1.0,20.0\n",
    branch: "branch,F_BUS,T_BUS,BR_X\n1,1.0,2.0,0.1\n",
    gencost: "gen,MODEL,STARTUP,SHUTDOWN,NCOST,C2,C1,C0\n1,2.0,0.0,0.0,3.0,0.1,20.0,0.0\n",
    ...summary,
  };
  const files = Object.entries(tables).map(([name, content]) => [name, { file: `${name}.csv`, content }]);
  const network = parseCsvFolder(Object.fromEntries(files), "folder");
  expect([network.baseMva, network.warnings.length]).toEqual([baseMva, baseMva === 100 ? 1 : 0]);
});

it("does not take the title of a table for another format", () => {
  expect(
    parseMarket("New circuit.A\nname,max_mw,marginal_cost\na,5,1", { file: "a.csv", demand: 1 }).units,
  ).toHaveLength(1);
});

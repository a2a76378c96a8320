import { InputError } from "../core/input-error.js";

/** Enough for any format's first records, and little enough that a look at it takes no time. */
const HEAD_LENGTH = 4000;

const SAVE_AS_RAW = "save it as a PSS/E RAW file";

/** Well-known formats that are not read: how each begins, what it is, and a way to convert it. */
const FOREIGN: readonly (readonly [start: RegExp, name: string, advice: string])[] = [
  [
    /^\s*\{[^]*"pandapowerNet"/,
    "a pandapower network",
    "write it as a MAT-file with pandapower's converter to_mpc(net, 'case.mat')",
  ],
  [/^\s*\{[^]*"caseid"\s*:\s*\{/, "a PSS/E RAWX file", "open it in PSS/E and save it as a RAW file"],
  [
    /^\s*\{[^]*"(?:minimumValidationLevel|forecastDistance)"/,
    "a PowSyBl network",
    "export it in the format MATPOWER with pypowsybl",
  ],
  [
    /^\s*\{[^]*"__metadata__"[^]*"(?:PowerSystems|InfrastructureSystems)"/,
    "a system of PowerSystems.jl",
    "give the MATPOWER or RAW file that it was built from",
  ],
  [
    /^\s*\{\s*"network"\s*:\s*\{[^]*"(?:base_norm_mva|violation_cost)"/,
    "a problem of the Grid Optimization Competition 3",
    "write its buses, devices and lines as CSV tables",
  ],
  [
    /^.*\nBUS DATA FOLLOWS/,
    "in the IEEE Common Data Format (CDF)",
    "convert it with MATPOWER's cdf2mpc('file.txt', 'case.m')",
  ],
  [
    /^\s*<[^]*iec\.ch\/TC57/,
    "a CIM or CGMES model",
    "import it with pandapower or pypowsybl, and export a MATPOWER case",
  ],
  [
    /^\s*<[^]*<(?:iidm:)?network\b/,
    "a PowSyBl network (XIIDM)",
    "export it in the format MATPOWER with pypowsybl",
  ],
  [
    /^##C[ \d.]*\n[^]*##N/,
    "a UCTE-DEF file",
    "import it with pandapower or pypowsybl, and export a MATPOWER case",
  ],
  [/^\$\$(?:General|Elm\w+);/m, "a PowerFactory DGS file", "export it from PowerFactory as a PSS/E RAW file"],
  [
    /^(?:DATA\s*\(\s*\w+\s*,\s*\[|\w+ \((?:Number|BusNum)\b[^)]*\)\s*\{)/m,
    "a PowerWorld auxiliary file",
    `open it in PowerWorld and ${SAVE_AS_RAW}`,
  ],
  [
    /^solution parameters\s*\n[^]*^bus data\s+\[/im,
    "a PSLF file (EPC)",
    `open it in PSLF or PowerWorld and ${SAVE_AS_RAW}`,
  ],
  [
    /^[ \t]*new[ \t]+(?:object=)?"?circuit\.\w/im,
    "an OpenDSS circuit",
    "only balanced networks are modelled, so write its positive sequence as a MATPOWER case",
  ],
  [
    /^def \w+\(\):[^]*\bppc\b/m,
    "a PYPOWER case",
    "write it as a MAT-file with scipy.io.savemat('case.mat', {'mpc': ppc})",
  ],
  [
    /^[ \t]*Bus\.con[ \t]*=/m,
    "a PSAT data file",
    "convert it with PSAT's psat2ieee, and then with MATPOWER's cdf2mpc",
  ],
  [/^# Created by Octave[^]*^# name: /m, "in Octave's text format", "save it again with save -v7"],
];

/** Refuses decoded text in a well-known format that is not read, with its name and a way to convert it. */
export function refuseForeign(text: string, file: string | undefined): void {
  const head = text.slice(0, HEAD_LENGTH);
  const found = FOREIGN.find(([start]) => start.test(head));
  if (found)
    throw new InputError(`this is ${found[1]}, which gridcone does not read: ${found[2]}`, { file, line: 1 });
}

/** The lines of a RAW file by section. Sections that its version lacks are left out. */
export type RawSections = Partial<Record<(typeof ORDER)[number], string[]>>;

const ORDER = [
  "BUS",
  "LOAD",
  "FIXED SHUNT",
  "VOLTAGE DROOP CONTROL",
  "GENERATOR",
  "SWITCHING DEVICE RATING SET",
  "BRANCH",
  "SYSTEM SWITCHING DEVICE",
  "TRANSFORMER",
  "AREA",
  "TWO-TERMINAL DC",
  "VSC DC LINE",
  "IMPEDANCE CORRECTION",
  "MULTI-TERMINAL DC",
  "MULTI-SECTION LINE",
  "ZONE",
  "INTER-AREA TRANSFER",
  "OWNER",
  "FACTS DEVICE",
  "SWITCHED SHUNT",
] as const;

const SINCE = {
  "VSC DC LINE": 29,
  "SYSTEM SWITCHING DEVICE": 34,
  "VOLTAGE DROOP CONTROL": 36,
  "SWITCHING DEVICE RATING SET": 36,
};

export function rawFile(version: number, sections: RawSections): string {
  let order = ORDER.filter((name) => version >= (SINCE[name] ?? 0));
  if (version <= 30) {
    order = order.filter((name) => !name.endsWith("SHUNT"));
    order.splice(order.indexOf("IMPEDANCE CORRECTION"), 0, "SWITCHED SHUNT");
  }
  return [
    ...(version >= 34 ? ["@!IC,SBASE,REV,XFRRAT,NXFRAT,BASFRQ"] : []),
    version >= 30 ? `0, 100.0, ${version} / an invented case` : `0, 100.0 / PSS/E-${version}.0`,
    "0 is no terminator in a title, and ' no quote",
    "",
    ...(version >= 34
      ? ["GENERAL, THRSHZ=0.0001", 'RATING, 1, "RATE1 ", "SET 1"', "0 / END OF SYSTEM-WIDE DATA"]
      : []),
    ...order.flatMap((name) => [...(sections[name] ?? []), `0 / END OF ${name} DATA`]),
    "Q\n",
  ].join("\n");
}

/** One network of three buses, spelt as each version has it. */
export function sampleRaw(version: number): string {
  const since = (first: number, text: string, before = "") => (version >= first ? text : before);
  const bus = (head: string, shunt: string, state: string) =>
    since(
      31,
      `${head}, 2, 3, 1, ${state}${since(33, ", 1.1, 0.9, 1.2, 0.8")}`,
      `${head}, ${shunt}, 2, 3, ${state}, 1`,
    );
  const ratings = `250, 260, 270${since(34, ", 1, 2, 3, 4, 5, 6, 7, 8, 9")}`;
  return rawFile(version, {
    BUS: [
      bus("10, 'NORTH, A/B  ', 230, 3", "0, 0", "1.02, 0"),
      bus("20, 'MÜHLE', 230, 1", "1, 12", "1.0, -2"),
      bus("30, 'SOUTH', 115, 1", "0, 0", "0.98, -4"),
    ],
    LOAD: ["30, '1 ', 1, 2, 3, 80, 20", "30, '2 ', 0, 2, 3, 999, 999", "20 '1' 1 2 3 40.5 1.0E1 0 0 0 0 1"],
    "FIXED SHUNT": ["20, '1', 1, 1, 12", "20, '2', 0, 5, 5"],
    GENERATOR: [
      `10, 'G1', 120, 30, 90, -60, 1.02, 0${since(35, ", 0")}, 180, 0, 0.2, 0, 0, 1, 1, 100, 200, 25${since(35, ", 0")}, 1, 1`,
    ],
    BRANCH: [`10, -20, '1', 0.01, 0.08, 0.04${since(34, ", ''")}, ${ratings}, 0, 0.02, 0, 0, 1`],
    TRANSFORMER: [
      "20, 30, 0, '1', 1, 1, 1, 0, 0, 2, 'T1', 1",
      "0, 0.06, 100",
      `1.025, 0, -3, ${ratings}, 0, 0${since(35, ", 0")}, 1.1, 0.9, 1.1, 0.9, 33, 0`,
      "1.0, 0",
    ],
    "SWITCHED SHUNT": [
      `30${since(35, ", '1'")}, 0${since(32, ", 0, 1")}, 1.05, 0.95, 0${since(35, ", 0")}${since(30, ", 100")}, '  ', 15${since(35, ", 1")}, 3, 5`,
    ],
  });
}

/** Version 23: loads stand with their buses, a transformer is a branch, and nothing names the version. */
export const OLD_RAW = `0 100.0
an invented case

1, 3, 0, 0, 0, 0, 1, 1.02, 0,'WEIR', 132, 1
2, 1, 50.5, 10, 1, 4, 2, 1.0, 0,'TOWN', 33, 3
0
1,'1', 50, 0, 99, -99, 1.02, 0, 100, 0, 1, 0, 0, 1, 1, 100, 200, 0
0
1, 2,'1', 0.01, 0.1, 0, 60, 70, 80, 0.975, 2, 0, 0, 0, 0, 1
0
1, 2,'1', 2, 1.1, 0.9, 1.05, 0.95, 0.00625, 0
0
0
0
2, 0, 1.05, 0.95, 0, 6, 1, 6
0
0
`;

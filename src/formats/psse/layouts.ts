import { FURTHER_RATINGS } from "../../network/network.js";

/** The sections of a RAW file, in the order of versions 34 and 35. */
const SECTIONS = [
  "bus",
  "load",
  "fixed shunt",
  "generator",
  "branch",
  "switching device",
  "transformer",
  "area",
  "two-terminal DC line",
  "VSC DC line",
  "impedance correction table",
  "multi-terminal DC line",
  "multi-section line",
  "zone",
  "inter-area transfer",
  "owner",
  "FACTS device",
  "switched shunt",
  "GNE device",
  "induction machine",
  "substation",
] as const;

export type Section = (typeof SECTIONS)[number];

export function sectionsOf(version: number): Section[] {
  const sections = SECTIONS.filter((section) => version >= 34 || section !== "switching device");
  if (version > 30) return sections;
  const early: Section[] = sections.filter(
    (section) => section !== "fixed shunt" && section !== "switched shunt",
  );
  return early.toSpliced(early.indexOf("VSC DC line") + 1, 0, "switched shunt");
}

const RATINGS = "RATE_A RATE_B RATE_C";
const TWELVE_RATINGS = `RATE_A ${FURTHER_RATINGS.join(" ")}`;
const MACHINE = "MBASE ZR ZX RT XT GTAP STAT RMPCT PT PB";
const OWNERS = "O1 F1 O2 F2 O3 F3 O4 F4";

/** The fields of each kind of line, as far as the last one that is read, by the first version that has them so. */
const FIELDS = {
  header: { 0: "IC SBASE REV" },
  bus: {
    29: "I NAME BASKV IDE GL BL AREA ZONE VM VA",
    31: "I NAME BASKV IDE AREA ZONE OWNER VM VA NVHI NVLO",
  },
  load: {
    29: "I ID STATUS AREA ZONE PL QL IP IQ YP YQ",
    34: "I ID STATUS AREA ZONE PL QL IP IQ YP YQ OWNER SCALE INTRPT DGENP DGENQ DGENF",
  },
  fixedShunt: { 29: "I ID STATUS GL BL" },
  generator: {
    29: `I ID PG QG QT QB VS IREG ${MACHINE} ${OWNERS} WMOD WPF`,
    35: `I ID PG QG QT QB VS IREG NREG ${MACHINE} BASLOD ${OWNERS} WMOD WPF`,
  },
  branch: {
    29: `I J CKT R X B ${RATINGS} GI BI GJ BJ STAT`,
    34: `I J CKT R X B NAME ${TWELVE_RATINGS} GI BI GJ BJ STAT`,
  },
  switchingDevice: { 29: `I J CKT X ${TWELVE_RATINGS} STAT NSTAT MET STYPE NAME` },
  transformer: { 29: "I J K CKT CW CZ CM MAG1 MAG2 NMETR NAME STAT" },
  impedances: { 29: "R1-2 X1-2 SBASE1-2 R2-3 X2-3 SBASE2-3 R3-1 X3-1 SBASE3-1 VMSTAR ANSTAR" },
  winding: {
    29: `WINDV NOMV ANG ${RATINGS} COD CONT RMA RMI VMA VMI NTP TAB`,
    34: `WINDV NOMV ANG ${TWELVE_RATINGS} COD CONT RMA RMI VMA VMI NTP TAB`,
    35: `WINDV NOMV ANG ${TWELVE_RATINGS} COD CONT NODE RMA RMI VMA VMI NTP TAB`,
  },
  area: { 29: "I ISW PDES" },
  dcLine: { 29: "NAME MDC RDC SETVL VSCHD VCMOD RCOMP" },
  converter: { 29: "IP" },
  substation: { 29: "IS NAME LATI LONG" },
  node: { 29: "NI NAME I" },
  multiTerminal: { 29: "NAME NCONV NDCBS NDCLN" },
  switchedShunt: {
    29: "I MODSW VSWHI VSWLO SWREM RMIDNT BINIT",
    30: "I MODSW VSWHI VSWLO SWREM RMPCT RMIDNT BINIT",
    32: "I MODSW ADJM STAT VSWHI VSWLO SWREM RMPCT RMIDNT BINIT",
    35: "I ID MODSW ADJM STAT VSWHI VSWLO SWREG NREG RMPCT RMIDNT BINIT",
  },
} as const;

export type LineKind = keyof typeof FIELDS;

/** From a field's name to its position. */
export type Layout = ReadonlyMap<string, number>;

export function layoutOf(kind: LineKind, version: number): Layout {
  const [, names = ""] = Object.entries(FIELDS[kind]).findLast(([since]) => Number(since) <= version) ?? [];
  return new Map(names.split(" ").map((name: string, position: number) => [name, position]));
}

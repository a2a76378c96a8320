import { FURTHER_RATINGS } from "../../network/network.js";

export const OLDEST_VERSION = 23;
export const NEWEST_VERSION = 36;

/** The sections of a RAW file in their order, each with the first and the last version that has it there. */
const SECTIONS = [
  ["bus"],
  ["load", 24],
  ["fixed shunt", 31],
  ["voltage droop control", 36],
  ["generator"],
  ["rating set", 36],
  ["branch"],
  ["switching device", 34],
  ["transformer adjustment", 23, 27],
  ["transformer", 28],
  ["area"],
  ["two-terminal DC line"],
  ["VSC DC line", 29],
  ["switched shunt", 23, 30],
  ["impedance correction table"],
  ["multi-terminal DC line"],
  ["multi-section line"],
  ["zone"],
  ["inter-area transfer"],
  ["owner"],
  ["FACTS device"],
  ["switched shunt", 31],
  ["GNE device"],
  ["induction machine"],
  ["load type", 36],
  ["interface", 36],
  ["interface element", 36],
  ["substation"],
] as const;

export type Section = (typeof SECTIONS)[number][0];

export function sectionsOf(version: number): Section[] {
  return SECTIONS.filter(
    ([, first = OLDEST_VERSION, last = NEWEST_VERSION]) => first <= version && version <= last,
  ).map(([section]) => section);
}

const RATINGS = "RATE_A RATE_B RATE_C";
const TWELVE_RATINGS = `RATE_A ${FURTHER_RATINGS.join(" ")}`;
const MACHINE = "MBASE ZR ZX RT XT GTAP STAT RMPCT PT PB";
const BRIDGES = "IP NB ANMX ANMN RC XC EBAS TR TAP TMX TMN STP";
const OWNERS = "O1 F1 O2 F2 O3 F3 O4 F4";

/** The fields of each kind of line, as far as the last one that is read, by the first version that has them so. */
const FIELDS = {
  header: { 0: "IC SBASE REV XFRRAT NXFRAT" },
  bus: {
    23: "I IDE PL QL GL BL AREA VM VA NAME BASKV ZONE",
    24: "I NAME BASKV IDE GL BL AREA ZONE VM VA",
    31: "I NAME BASKV IDE AREA ZONE OWNER VM VA NVHI NVLO",
  },
  load: {
    24: "I ID STATUS AREA ZONE PL QL IP IQ YP YQ",
    34: "I ID STATUS AREA ZONE PL QL IP IQ YP YQ OWNER SCALE INTRPT DGENP DGENQ DGENF",
  },
  fixedShunt: { 31: "I ID STATUS GL BL" },
  generator: {
    23: `I ID PG QG QT QB VS IREG ${MACHINE} ${OWNERS} WMOD WPF`,
    35: `I ID PG QG QT QB VS IREG NREG ${MACHINE} BASLOD ${OWNERS} WMOD WPF`,
  },
  branch: {
    23: `I J CKT R X B ${RATINGS} RATIO ANGLE GI BI GJ BJ STAT`,
    28: `I J CKT R X B ${RATINGS} GI BI GJ BJ STAT`,
    34: `I J CKT R X B NAME ${TWELVE_RATINGS} GI BI GJ BJ STAT`,
    36: `I J CKT R X B NAME ${TWELVE_RATINGS} GI BI GJ BJ STAT BP`,
  },
  switchingDevice: {
    34: `I J CKT X ${TWELVE_RATINGS} STAT NSTAT MET STYPE NAME`,
    36: "I J CKT X RSETNAM STAT NSTAT MET STYPE NAME",
  },
  ratingSet: { 36: `RSETNAM DESC ${TWELVE_RATINGS}` },
  transformer: { 28: `I J K CKT CW CZ CM MAG1 MAG2 NMETR NAME STAT ${OWNERS} VECGRP ZCOD` },
  impedances: { 28: "R1-2 X1-2 SBASE1-2 R2-3 X2-3 SBASE2-3 R3-1 X3-1 SBASE3-1 VMSTAR ANSTAR" },
  winding: {
    28: `WINDV NOMV ANG ${RATINGS} COD CONT RMA RMI VMA VMI NTP TAB`,
    34: `WINDV NOMV ANG ${TWELVE_RATINGS} COD CONT RMA RMI VMA VMI NTP TAB`,
    35: `WINDV NOMV ANG ${TWELVE_RATINGS} COD CONT NODE RMA RMI VMA VMI NTP TAB`,
  },
  area: { 23: "I ISW PDES" },
  dcLine: { 23: "NAME MDC RDC SETVL VSCHD VCMOD RCOMP" },
  converter: { 23: `${BRIDGES} IC IF IT ID XCAP`, 35: `${BRIDGES} IC ND IF IT ID XCAP` },
  facts: { 23: "NAME I J STAT" },
  inductionMachine: { 23: "I ID STAT" },
  substation: { 23: "IS NAME LATI LONG" },
  node: { 23: "NI NAME I" },
  multiTerminal: { 23: "NAME NCONV NDCBS NDCLN MDC" },
  switchedShunt: {
    23: "I MODSW VSWHI VSWLO SWREM BINIT",
    28: "I MODSW VSWHI VSWLO SWREM RMIDNT BINIT",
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

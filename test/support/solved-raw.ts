import { type RawSections, rawFile } from "./raw.js";

/** Magnitude and angle of the four buses of a solved case. Bus 1 is the swing. */
export const VOLTAGES = [
  [1.03, 0],
  [0.99, -4],
  [0.975, -6],
  [1.01, -2.5],
];
const LINES = [
  [1, 2, 0.1],
  [2, 3, 0.08],
  [1, 4, 0.12],
  [3, 4, 0.15],
];

/** The MW and MVAr that lossless lines bring to a bus at those voltages. */
export function arriving(bus: number) {
  const [vm, va] = VOLTAGES[bus - 1];
  let [mw, mvar] = [0, 0];
  for (const [from, to, x] of LINES.filter((line) => line[0] === bus || line[1] === bus)) {
    const [otherVm, otherVa] = VOLTAGES[from + to - bus - 1];
    const angle = ((otherVa - va) * Math.PI) / 180;
    mw += (100 * vm * otherVm * Math.sin(angle)) / x;
    mvar += (100 * vm * (otherVm * Math.cos(angle) - vm)) / x;
  }
  return [mw, mvar];
}

export interface Equipment extends RawSections {
  /** What the equipment takes from a bus, in MW and MVAr. Its load is the rest of what arrives. */
  takes?: Record<number, number[]>;
  /** Buses of type 2. */
  plants?: number[];
  /** Stores a flat start in the place of the solution. */
  flat?: boolean;
}

/** A RAW file whose solution is `VOLTAGES`. The swing's reactive limits are far too narrow for it. */
export function solvedRaw({ takes = {}, plants = [], flat, GENERATOR = [], ...sections }: Equipment) {
  const [mw, mvar] = arriving(1);
  return rawFile(33, {
    BUS: VOLTAGES.map(([vm, va], k) => {
      const type = k === 0 ? 3 : plants.includes(k + 1) ? 2 : 1;
      return `${k + 1},'B',132.5,${type},1,1,1,${flat ? "1,0" : [vm, va]},1.1,0.9`;
    }),
    LOAD: [2, 3, 4].map(
      (bus) => `${bus},'1',1,1,1,${arriving(bus).map((power, k) => power - (takes[bus]?.[k] ?? 0))}`,
    ),
    GENERATOR: [`1,'1',${-mw},${-mvar},5,-5,1.03`, ...GENERATOR],
    BRANCH: LINES.map(([from, to, x]) => `${from},${to},'1',0,${x}`),
    ...sections,
  });
}

export const DEVICES: Equipment = {
  "VSC DC LINE": ["'V',1,0.5", "2,1,1", "3,2,1"],
  "FACTS DEVICE": ["'STATCOM',3,0,1"],
  takes: { 2: [31, 4], 3: [-30, -12] },
};

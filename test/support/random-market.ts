import type { MarketInput, UnitInput } from "../../src/market/model/input.js";
import { createNetwork } from "../../src/network/create.js";
import { randomStream } from "./random.js";

/** Whole numbers, so that limits meet and prices are often degenerate. */
export function dice(seed: number) {
  const next = randomStream(seed);
  const roll = (least: number, most: number) => least + Math.floor(next() * (most - least + 1));
  const pick = <T>(...choices: T[]) => choices[roll(0, choices.length - 1)];
  return { roll, pick };
}

function randomUnit({ roll, pick }: ReturnType<typeof dice>, name: string, periods: number): UnitInput {
  const minMw = pick(0, 10, 20, 30);
  const maxMw = minMw + pick(0, 30, 40, 60, 80, 100);
  const [slope, fixed, kink] = [roll(10, 40), pick(0, roll(20, 300)), roll(5, 70)];
  const initiallyOn = pick(true, true, false);
  const limit = () => pick(undefined, undefined, 10 * roll(2, 6));
  const startup = 10 * roll(0, 30);
  return {
    name,
    minMw: pick<number | number[]>(
      minMw,
      minMw,
      Array.from({ length: periods }, () => minMw * pick(0.5, 1)),
    ),
    maxMw: pick<number | number[]>(
      maxMw,
      maxMw,
      Array.from({ length: periods }, () => maxMw + pick(0, 20)),
    ),
    costCurve: [0, kink, 200].map((mw) => ({
      mw,
      cost: fixed + slope * mw + (mw > kink ? roll(0, 9) * (mw - kink) : 0),
    })),
    quadraticCost: pick(0, 0, 0.05),
    rampCost: pick(0, 0.02, 0.3),
    startupCost: [1, 2, 4].map((lag, k) => ({ lag, cost: startup * (1 + k) })).slice(0, roll(1, 3)),
    shutdownCost: pick(0, 0, 40),
    rampUpMw: limit(),
    rampDownMw: limit(),
    startupMw: pick(undefined, minMw, minMw + 25),
    shutdownMw: pick(undefined, minMw, minMw + 15),
    minUp: pick(1, 1, 2, 3),
    minDown: pick(1, 1, 2, 3),
    initiallyOn,
    initialPeriods: roll(1, 4),
    previousMw: initiallyOn ? roll(minMw, maxMw) : 0,
    maxReserveMw: pick(undefined, undefined, 10),
    minMvar: -30,
    maxMvar: 50,
  };
}

/** A triangle with one tight line, and sometimes a DC link. */
function randomNetwork({ roll, pick }: ReturnType<typeof dice>) {
  const line = (from: number, to: number, ratingMva?: number) => {
    return {
      from,
      to,
      resistance: 0.01 * roll(1, 3),
      reactance: 0.05 * roll(1, 4),
      charging: 0.02,
      ratingMva,
    };
  };
  return createNetwork({
    buses: [
      { id: 1, type: "reference" },
      { id: 5, loadMw: 30, loadMvar: 5 },
      { id: 9, loadMw: 70, loadMvar: 15 },
    ],
    branches: [line(1, 5), line(9, 5, 80), line(1, 9, 5 * roll(4, 10))],
    dcLines: pick([], [{ from: 1, to: 9, pMaxMw: 10, lossFraction: 0.03 }]),
  });
}

/** Thermal units with every kind of limit, wind, and a dear peaker that keeps most of these markets feasible. */
export function randomMarket(
  seed: number,
  size: { units: number; periods: number; network?: boolean },
): MarketInput {
  const throws = dice(seed);
  const { roll, pick } = throws;
  const series = (least: number, most: number) =>
    Array.from({ length: size.periods }, () => 5 * roll(least, most));
  const units: UnitInput[] = [
    ...Array.from({ length: size.units }, (_, k) => randomUnit(throws, `unit${k}`, size.periods)),
    { name: "wind", renewable: true, maxMw: series(0, 5) },
    { name: "peaker", mustRun: true, maxMw: pick(30, 80, 80), marginalCost: 90, minMvar: -20, maxMvar: 20 },
    { name: "pump", side: "buy", mustRun: true, maxMw: pick(0, 40), marginalCost: 5, weight: pick(1, 1.25) },
  ];
  return {
    demand: series(3 * size.units, 10 * size.units),
    reserves: pick(undefined, series(0, 4)),
    units: size.network
      ? units.map((unit) => ({ ...unit, bus: unit.name === "peaker" ? 9 : pick(1, 1, 5, 9) }))
      : units,
    network: size.network ? randomNetwork(throws) : undefined,
  };
}

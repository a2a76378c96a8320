// A day of steps that nothing ties together, beside its periods one by one, and beside ten times the rows.
import { clearMarket, parseMarket } from "../../dist/index.js";
import { randomStream } from "../support/random.js";
import { inChild, printTable, withProcessorTime } from "./measure.js";

const PERIODS = 48;
const HEADER = "period,unit,side,zone,mw,price";
const LINKS = "from,to,max_mw\nA,B,300\nB,C,300";

/** The rows of each period. A quarter are bids. */
function stepsOf(rows) {
  const next = randomStream(1);
  return Array.from({ length: PERIODS }, (_, t) =>
    Array.from({ length: Math.round(rows / PERIODS) }, (_, k) => {
      const [side, mw] = k % 4 === 0 ? ["buy", 150] : ["sell", 80];
      return `${t + 1},u${k},${side},${"ABC"[k % 3]},${(1 + mw * next()).toFixed(1)},${(200 * next()).toFixed(2)}`;
    }),
  );
}

/** Reads and clears the day whole, or else each period as a table of its own. */
export async function measure(rows, isWhole, isZonal) {
  const periods = stepsOf(rows);
  const tables = (isWhole ? [periods.flat()] : periods).map((own) => [HEADER, ...own].join("\n"));
  const { result, seconds } = await withProcessorTime(async () => {
    const prices = [];
    for (const table of tables) {
      const cleared = await clearMarket(parseMarket(table, isZonal ? { links: LINKS } : {}));
      prices.push(...cleared.prices.map(({ lmp }) => lmp.toFixed(4)));
    }
    return prices.join();
  });
  return { prices: result, seconds };
}

async function measured(...args) {
  const { result, peakMb } = await inChild(import.meta.url, "measure", ...args);
  return { ...result, peakMb };
}

export async function run() {
  const rows = [];
  for (const isZonal of [false, true]) {
    const [day, apart, tenfold] = [
      await measured(20_000, true, isZonal),
      await measured(20_000, false, isZonal),
      await measured(200_000, true, isZonal),
    ];
    const ratios = [day.seconds / apart.seconds, tenfold.seconds / day.seconds, tenfold.peakMb / day.peakMb];
    rows.push([
      isZonal ? "three linked zones" : "one price",
      day.seconds,
      ...ratios,
      day.prices === apart.prices ? "yes" : "NO",
    ]);
  }
  printTable(
    [
      "20,000 steps",
      "CPU s",
      "over its periods alone",
      "200,000 over it: time",
      "peak memory",
      "same prices",
    ],
    rows,
  );
}

import { Fields } from "../core/fields.js";
import { InputError } from "../core/input-error.js";
import type { RunOptions } from "../core/run.js";
import { clearProblem } from "./clear.js";
import { type MarketUpdate, updateMarket } from "./input/changes.js";
import { requirePriced, withCommitment } from "./input/earlier-result.js";
import { type MarketOptions, type MarketSettings, readOptions, requireModelFor } from "./input/options.js";
import { problemOf } from "./input/problem.js";
import type { Market } from "./model/market.js";
import type { MarketNetwork } from "./model/network.js";
import type { MarketResult, PricedMarket } from "./model/result.js";
import type { Commitment } from "./model/schedule.js";
import { RESOURCE_KINDS } from "./resources/kinds.js";

/** A commitment to keep, such as that of the day-ahead market. */
export interface EarlierCommitment {
  /** Each unit keeps its state in this result, unless its input or a change fixes another. */
  readonly commitment?: MarketResult;
  /** The minute of that result's horizon at which the first period begins. Default 0. */
  readonly startMinute?: number;
}

export interface OpenMarketOptions extends MarketOptions, EarlierCommitment {
  /**
   * After each `clear` that has an answer, so many of its periods count as run, and the next one starts from each
   * unit's state and output, and each store's level, at their end. `true` is all periods. By default nothing is carried.
   */
  readonly carry?: boolean | number;
}

/** A market that is cleared again and again. */
export interface OpenMarket {
  /** Clears the market with these changes, which hold for this call alone. Calls run one after another. */
  clear(changes?: MarketUpdate & EarlierCommitment & RunOptions): Promise<MarketResult>;
  /** The market that `clear` would now solve: the one opened, with the carried state and these changes. */
  current(changes?: MarketUpdate & EarlierCommitment): Market;
}

const UPDATE_FIELDS = [
  "demand",
  "loads",
  "reserves",
  "units",
  "storage",
  "branchLimits",
  "dcLineLimits",
  "interfaces",
  "outputLimits",
  "commitment",
  "startMinute",
] as const;
const CLEAR_FIELDS = [...UPDATE_FIELDS, "timeLimit", "signal", "onProgress"] as const;

/** Opens a market for a simulator, which clears it for one interval after another. */
export function openMarket(market: Market, options: OpenMarketOptions = {}): OpenMarket {
  if (typeof options !== "object" || options === null)
    throw new InputError("must be an object", { field: "options" });
  const { carry = false, commitment, startMinute, ...rest } = options;
  const settings = readOptions(market, rest);
  const periods = typeof carry === "boolean" ? Number(carry) * market.periods : carry;
  if (!Number.isInteger(periods) || periods < 0 || periods > market.periods) {
    throw new InputError(`must be true, false, or a number of periods up to ${market.periods}`, {
      field: "carry",
    });
  }
  return new Session(market, settings, periods, readEarlier({ commitment, startMinute }));
}

interface Earlier {
  readonly result?: PricedMarket;
  readonly minute: number;
}

function readEarlier(given: EarlierCommitment, usual: Earlier = { minute: 0 }): Earlier {
  const minute = new Fields(given, "", ["commitment", "startMinute"]).number("startMinute", usual.minute, {
    least: 0,
  });
  return {
    result: given.commitment === undefined ? usual.result : requirePriced(given.commitment, "commitment"),
    minute,
  };
}

class Session implements OpenMarket {
  /** With the state that has been carried so far. */
  private market: Market;
  /** Its factorization and its pool of limits serve every call that leaves the limits as they are. */
  private network?: MarketNetwork;
  private hint?: Commitment;
  private queue: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly opened: Market,
    private readonly settings: MarketSettings,
    private readonly carried: number,
    /** Its minute moves on with the periods that are carried. */
    private earlier: Earlier,
  ) {
    this.market = opened;
  }

  current(changes: MarketUpdate & EarlierCommitment = {}): Market {
    new Fields(changes, "", UPDATE_FIELDS);
    return this.changed(changes);
  }

  clear(changes: MarketUpdate & EarlierCommitment & RunOptions = {}): Promise<MarketResult> {
    const result = this.queue.then(() => this.clearNow(changes));
    this.queue = result.then(ignore, ignore);
    return result;
  }

  private async clearNow(changes: MarketUpdate & EarlierCommitment & RunOptions): Promise<MarketResult> {
    new Fields(changes, "", CLEAR_FIELDS);
    const { settings, carried } = this;
    const {
      timeLimit = settings.timeLimit,
      signal = settings.signal,
      onProgress = settings.onProgress,
    } = changes;
    const market = this.changed(changes);
    const hasOwnLimits = !(changes.branchLimits ?? changes.dcLineLimits ?? changes.interfaces);
    if (!hasOwnLimits) requireModelFor(market, settings.model);
    const problem = problemOf(market, settings, hasOwnLimits ? this.network : undefined);
    if (hasOwnLimits) this.network = problem.network;
    this.network?.monitor.allowReleases();
    const now = { ...settings, timeLimit, signal, onProgress };
    const { result, schedule } = await clearProblem(problem, now, this.hint);
    if (!schedule || !("units" in result)) return result;
    // The next horizon begins so many periods later, and its last periods are guessed to repeat this one's last.
    this.hint = problem.resources.map(({ choices }, k) =>
      choices.flatMap((choice) => {
        const series = schedule.resources[k][choice];
        return series.map((_, t) => series[Math.min(t + carried, series.length - 1)] === 1);
      }),
    );
    if (carried > 0) {
      const states = RESOURCE_KINDS.map((kind) => kind.carry(this.opened, market, result, carried));
      this.market = Object.assign({}, this.opened, ...states);
      this.earlier = { ...this.earlier, minute: this.earlier.minute + carried * result.periodMinutes };
    }
    return result;
  }

  private changed({ commitment, startMinute, ...changes }: MarketUpdate & EarlierCommitment): Market {
    const market = updateMarket(this.market, changes);
    const { result, minute } = readEarlier(
      { commitment, startMinute },
      commitment ? undefined : this.earlier,
    );
    const isExempt = (name: string): boolean => changes.units?.[name]?.commitment !== undefined;
    return result ? withCommitment(market, result, minute, isExempt) : market;
  }
}

function ignore(): void {}

import { Fields } from "../../core/fields.js";
import { limits } from "../../core/limits.js";
import type { RunOptions } from "../../core/run.js";
import { BOUND_METHODS, type BoundMethod, type RelaxationChoice } from "../hierarchy/plan.js";
import type { GridOptions } from "../input/prepare.js";

export interface BoundOptions extends RunOptions, GridOptions {
  /** Default `soc`. */
  method?: BoundMethod;
  /** Default 1. `soc` and `sdp` have levels 1 and 2; the others have any. */
  level?: number;
  /** For `dsos`, `sdsos` and `sos`: couple all monomials, not only those along branches. */
  dense?: boolean;
  /** In percent. Strengthens the relaxation until the gap is this small, in place of one method and level. */
  targetGap?: number;
  /** Whether to look for an AC dispatch, which gives the upper bound. Default true. */
  local?: boolean;
  /** Whether the result gets a `certificate`, which `verifyCertificate` checks. Default false. */
  certificate?: boolean;
  /** How many threads tighten limits under a target gap. Default 1. */
  threads?: number;
}

export interface BoundRequest {
  readonly choice: RelaxationChoice;
  readonly targetGap: number | undefined;
  readonly local: boolean;
  readonly certificate: boolean;
  readonly threads: number;
  readonly tieLoadQ: boolean;
}

const MOST_THREADS = 256;

const KNOWN = [
  "method",
  "level",
  "dense",
  "targetGap",
  "local",
  "certificate",
  "threads",
  "tieLoadQ",
  "timeLimit",
  "signal",
  "onProgress",
] as const;

export function readBoundOptions(options: BoundOptions): BoundRequest {
  const fields = new Fields(options, "", KNOWN);
  const method = fields.choice("method", BOUND_METHODS, "soc");
  const level = fields.number("level", 1, { least: 1, whole: true });
  const dense = fields.flag("dense", false);
  const local = fields.flag("local", true);
  const threads = fields.number("threads", 1, { least: 1, whole: true });
  if (threads > MOST_THREADS) fields.fail("threads", `must be at most ${MOST_THREADS}`);
  const hermitian = method === "soc" || method === "sdp";
  if (hermitian && level > 2)
    fields.fail("level", `${method} has levels 1 and 2; dsos, sdsos and sos go higher`);
  if (2 * level > limits.degree) fields.fail("level", `must be at most ${limits.degree / 2}`);
  if (hermitian && dense)
    fields.fail("dense", `${method} is always structured; dsos, sdsos and sos can be dense`);
  const request = {
    choice: { method, level, dense },
    local,
    tieLoadQ: fields.flag("tieLoadQ", false),
    certificate: fields.flag("certificate", false),
    threads,
  };
  if (options.targetGap === undefined) return { ...request, targetGap: undefined };
  const targetGap = fields.number("targetGap", undefined, { least: 0 });
  if (!local) fields.fail("targetGap", "needs the local solve, since a gap is measured from its upper bound");
  if (options.method !== undefined || options.level !== undefined) {
    fields.fail("targetGap", "chooses the method and the level by itself: leave them out");
  }
  return { ...request, targetGap };
}

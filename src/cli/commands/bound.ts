import { readNetwork } from "../../files/read-network.js";
import { formatDocument } from "../../formats/json/envelope.js";
import type { Network } from "../../network/network.js";
import { boundOpf } from "../../opf/bound/bound.js";
import type { BoundOptions } from "../../opf/bound/options.js";
import type { BoundResult } from "../../opf/bound/result.js";
import { BOUND_METHODS } from "../../opf/hierarchy/plan.js";
import { viewBound } from "../../report/views/bound.js";
import type { SolvingCommand } from "../frame/command.js";
import { choiceFlag, numberFlag, Option, outputFlag } from "../options/flags.js";
import { type NetworkFlags, networkFlags, readingOptions, tieLoadFlag } from "../options/network-input.js";
import { defaultThreads, threadsFlag } from "../options/threads.js";

type Flags = NetworkFlags &
  Pick<BoundOptions, "method" | "level" | "dense" | "targetGap" | "local" | "tieLoadQ" | "threads"> & {
    readonly certificate?: string;
  };

export const command: SolvingCommand<Flags, Network, BoundResult> = {
  arguments: { "<case>": "a network with generator costs" },
  flags: [
    choiceFlag("--method <name>", "the relaxation: soc (the default) is fast, sdp is tighter", BOUND_METHODS),
    numberFlag("--level <n>", "the level in the hierarchy (default 1)", { min: 1, integer: true }),
    new Option("--dense", "for dsos, sdsos and sos: ignore the network's structure"),
    numberFlag("--target-gap <percent>", "strengthen the relaxation until the gap is this small", {
      min: 0,
    }),
    new Option("--no-local", "skip the AC solve that gives the upper bound"),
    outputFlag("--certificate <file>", "write a proof of the bound, which `gridcone verify` checks"),
    threadsFlag,
    tieLoadFlag,
    ...networkFlags,
  ],
  examples: [
    "bound cases/mesh30.m",
    "bound cases/mesh30.m --method sdp",
    "bound cases/mesh5.m --target-gap 0.01 --time-limit 60",
  ],
  read: (path, flags) => readNetwork(path, readingOptions(flags)),
  solve: (
    network,
    { method, level, dense, targetGap, local, tieLoadQ, threads = defaultThreads(), certificate },
    run,
  ) =>
    boundOpf(network, {
      method,
      level,
      dense,
      targetGap,
      local,
      tieLoadQ,
      threads,
      certificate: certificate !== undefined,
      ...run,
    }),
  proofs: async (result, { certificate: path }) =>
    path !== undefined && result.certificate ? { [path]: formatDocument(result.certificate) } : {},
  printed: (result) => ({ ...result, certificate: undefined }),
  view: viewBound,
  figures: async (result, network) =>
    (await import("../../report/figures/bound.js")).boundFigures(result, network),
};

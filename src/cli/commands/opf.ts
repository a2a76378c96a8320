import { readNetwork } from "../../files/read-network.js";
import type { Network } from "../../network/network.js";
import { OPF_MODELS, solveOpf, type OpfOptions, type OpfResult } from "../../opf/opf.js";
import { viewOpf } from "../../report/views/opf.js";
import type { SolvingCommand } from "../frame/command.js";
import { choiceFlag } from "../options/flags.js";
import { networkFlags, readingOptions, tieLoadFlag, type NetworkFlags } from "../options/network-input.js";
import { saveFlag, savedCase, type SaveFlags } from "../options/solved-case.js";

type Flags = NetworkFlags & SaveFlags & Pick<OpfOptions, "model" | "tieLoadQ">;

export const command: SolvingCommand<Flags, Network, OpfResult> = {
  arguments: { "<case>": "a network with generator costs" },
  flags: [
    choiceFlag("--model <name>", "ac (the default), the lossless dc, or the soc relaxation", OPF_MODELS),
    tieLoadFlag,
    saveFlag,
    ...networkFlags,
  ],
  examples: [
    "opf cases/mesh30.m",
    "opf cases/mesh5.m --model dc --json",
    "opf cases/mesh30.m --out tables --save solved.m",
  ],
  read: (path, flags) => readNetwork(path, readingOptions(flags)),
  solve: (network, { model, tieLoadQ }, run) => solveOpf(network, { model, tieLoadQ, ...run }),
  view: viewOpf,
  figures: async (result, network) =>
    (await import("../../report/figures/network.js")).networkFigures(result, network),
  files: savedCase,
};

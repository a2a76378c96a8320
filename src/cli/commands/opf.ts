import { readNetwork } from "../../files/read-network.js";
import type { Network } from "../../network/network.js";
import { OPF_MODELS, solveOpf, type OpfOptions, type OpfResult } from "../../opf/opf.js";
import { viewOpf } from "../../report/views/opf.js";
import type { SolvingCommand } from "../frame/command.js";
import { choiceFlag } from "../options/flags.js";
import { networkFlags, readingOptions, tieLoadFlag, type NetworkFlags } from "../options/network-input.js";
import { readOutages, securityFlags, type SecurityFlags, securityOptions } from "../options/security.js";
import { saveFlag, savedCase, type SaveFlags } from "../options/solved-case.js";

type Flags = NetworkFlags & SaveFlags & SecurityFlags & Pick<OpfOptions, "model" | "tieLoadQ">;

/** A network, and the outages that `--contingencies` names. */
type Case = Network & Pick<OpfOptions, "contingencies">;

export const command: SolvingCommand<Flags, Case, OpfResult> = {
  arguments: { "<case>": "a network with generator costs" },
  flags: [
    choiceFlag("--model <name>", "ac (the default), dc, or the soc relaxation", OPF_MODELS),
    ...securityFlags,
    tieLoadFlag,
    saveFlag,
    ...networkFlags,
  ],
  examples: [
    "opf cases/mesh30.m",
    "opf cases/mesh5.m --model dc --json",
    "opf cases/mesh30.m --model dc --contingencies all --overload-penalty 1000 --losses",
    "opf cases/mesh30.m --out tables --save solved.m",
  ],
  async read(path, flags) {
    const network = await readNetwork(path, readingOptions(flags));
    const { outages, warnings } = await readOutages(network, flags);
    return outages
      ? { ...network, contingencies: outages, warnings: [...network.warnings, ...warnings] }
      : network;
  },
  solve: ({ contingencies, ...network }, { model, tieLoadQ, ...flags }, run) =>
    solveOpf(network, { model, tieLoadQ, contingencies, ...securityOptions(flags), ...run }),
  view: viewOpf,
  figures: async (result, network) =>
    (await import("../../report/figures/network.js")).networkFigures(result, network),
  files: savedCase,
};

import { readNetwork } from "../../files/read-network.js";
import type { Network } from "../../network/network.js";
import {
  solvePowerFlow,
  type PowerFlowOptions,
  type PowerFlowResult,
} from "../../opf/power-flow/power-flow.js";
import { viewPowerFlow } from "../../report/views/power-flow.js";
import type { SolvingCommand } from "../frame/command.js";
import { Option } from "../options/flags.js";
import { networkFlags, readingOptions, type NetworkFlags } from "../options/network-input.js";
import { saveFlag, savedCase, type SaveFlags } from "../options/solved-case.js";

type Flags = NetworkFlags & SaveFlags & Pick<PowerFlowOptions, "qLimits">;

export const command: SolvingCommand<Flags, Network, PowerFlowResult> = {
  arguments: { "<case>": "a network" },
  flags: [
    new Option("--q-limits", "let a generator at its reactive limit give up its voltage"),
    saveFlag,
    ...networkFlags,
  ],
  examples: ["powerflow cases/mesh30.m", "powerflow cases/mesh30.m --q-limits --out tables"],
  read: (path, flags) => readNetwork(path, readingOptions(flags)),
  solve: (network, { qLimits }, run) => solvePowerFlow(network, { qLimits, ...run }),
  view: viewPowerFlow,
  figures: async (result, network) =>
    (await import("../../report/figures/network.js")).networkFigures(result, network),
  files: savedCase,
};

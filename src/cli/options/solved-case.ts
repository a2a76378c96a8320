import { InputError } from "../../core/input-error.js";
import type { SolvedCase } from "../../formats/matpower/solved.js";
import type { Network } from "../../network/network.js";
import { outputFlag, type Option } from "./flags.js";

export interface SaveFlags {
  readonly save?: string;
}

export const saveFlag: Option = outputFlag(
  "--save <file.m>",
  "write the solved case in MATPOWER's format",
).argParser((path) => {
  if (/\.m$/i.test(path)) return path;
  throw new InputError("writes a MATPOWER case, so its file must end in .m", { field: "--save" });
});

/** The file that --save asks for. */
export async function savedCase(
  result: SolvedCase,
  network: Network,
  { save }: SaveFlags,
): Promise<Record<string, string>> {
  if (save === undefined) return {};
  const { formatSolvedCase } = await import("../../formats/matpower/solved.js");
  return { [save]: formatSolvedCase(network, result, save) };
}

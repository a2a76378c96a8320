import { type AnyInput, readAny } from "../../files/read-any.js";
import { completeMarket } from "../../files/read-market.js";
import { inspectMarket } from "../../market/inspect.js";
import { setFaultsAside } from "../../market/resources/thermal/inspect.js";
import { inspectNetwork } from "../../opf/inspect.js";
import { inspectPolynomialProblem } from "../../polynomial/methods/problem/inspect.js";
import { type Info, viewInfo } from "../../report/views/info.js";
import { type AnyInputFlags, anyInputFlags } from "../options/any-input.js";
import type { PlainCommand } from "../frame/command.js";
import { jsonFlag } from "../options/flags.js";
import { printJson, printView, printWarnings } from "../terminal/output.js";

type Flags = AnyInputFlags & { readonly json?: boolean };

export const command: PlainCommand<Flags> = {
  arguments: { "<file>": "a network, a market or a polynomial problem" },
  flags: [...anyInputFlags, jsonFlag],
  examples: ["info cases/mesh30.m", "info cases/scarf.csv --demand 200"],

  async run([path], flags) {
    const started = performance.now();
    const info = await inspect(await readAny(path, flags), flags);
    const total = (performance.now() - started) / 1000;
    printWarnings(info.warnings);
    if (flags.json) printJson({ ...info, seconds: { read: total, build: 0, solve: 0, total } });
    else printView(viewInfo(info));
    return 0;
  },
};

async function inspect(found: AnyInput, flags: Flags): Promise<Info> {
  if (found.kind === "network") return inspectNetwork(found.network);
  if (found.kind === "polynomial") return inspectPolynomialProblem(found.problem);
  const { input, problems } = setFaultsAside(found.source.input);
  const info = inspectMarket(await completeMarket({ ...found.source, input, needsDemand: false }, flags));
  return { ...info, problems: [...problems, ...info.problems] };
}

import { InputError } from "../../core/input-error.js";
import { readAny } from "../../files/read-any.js";
import { completeMarket } from "../../files/read-market.js";
import { writeNetwork } from "../../files/write-network.js";
import { writeWhole } from "../../files/write.js";
import { formatMarketJson } from "../../formats/json/write-market.js";
import { fileExtension } from "../../formats/text/file-name.js";
import { formatCount } from "../../report/format.js";
import { type AnyInputFlags, anyInputFlags } from "../options/any-input.js";
import type { PlainCommand } from "../frame/command.js";
import { pathsGiven } from "../options/flags.js";
import { printView, printWarnings } from "../terminal/output.js";

export const command: PlainCommand<AnyInputFlags> = {
  arguments: {
    "<in>": "a network or a market, in any format that gridcone reads",
    "<out>": "NAME.m, NAME.json, or a folder for CSV tables; for a market, NAME.json",
  },
  flags: anyInputFlags,
  examples: ["convert cases/mesh30.m mesh30/", "convert cases/scarf.csv scarf.json --demand 60"],

  async run([from, to], flags) {
    const found = await readAny(from, flags);
    const inputs = [from, ...pathsGiven(anyInputFlags, flags, "input")];
    if (found.kind === "network") {
      const { network } = found;
      await writeNetwork(to, network, { inputs });
      return report(
        to,
        `a network of ${formatCount(network.buses.length, "bus", "buses")}`,
        network.warnings,
      );
    }
    if (found.kind !== "market")
      throw new InputError("only a network or a market can be converted", { file: from });
    if (fileExtension(to) !== "json") throw new InputError("a market is written as NAME.json", { file: to });
    const market = await completeMarket(found.source, flags);
    await writeWhole(to, formatMarketJson(market), { inputs });
    return report(to, `a market of ${formatCount(market.units.length, "unit")}`, market.warnings);
  },
};

function report(path: string, what: string, warnings: readonly string[]): number {
  printWarnings(warnings);
  printView({ headline: `Wrote ${what} to ${path}` });
  return 0;
}

import { basename } from "node:path";
import { compareSnapshots } from "../../compare/compare.js";
import { takeSnapshot } from "../../compare/read.js";
import type { Snapshot } from "../../compare/snapshot.js";
import { readBytes } from "../../files/read.js";
import { writeAll } from "../../files/write.js";
import { JsonDocument } from "../../formats/text/json.js";
import { figuresInTerms, viewInTerms } from "../../report/market-terms.js";
import { viewComparison } from "../../report/views/compare/view.js";
import type { PlainCommand } from "../frame/command.js";
import { checkFolder, tableFiles } from "../frame/result-files.js";
import { Option, resultFlags, type SolvingFlags } from "../options/flags.js";
import { printJson, printView, printWarnings } from "../terminal/output.js";

type Flags = Pick<SolvingFlags, "json" | "out" | "html"> & { readonly rule?: string };

async function readSnapshot(file: string, rule: string | undefined): Promise<Snapshot> {
  const document = new JsonDocument(await readBytes(file), { file });
  return document.locating(() => takeSnapshot(document.value, { rule }));
}

export const command: PlainCommand<Flags> = {
  arguments: {
    "<a.json>": "a result of price or opf, from --json or from a batch",
    "<b.json>": "another result of the same command; every change is B less A",
  },
  flags: [new Option("--rule <name>", "the rule to compare, of results that hold several"), ...resultFlags],
  examples: [
    "compare base.json outage.json",
    "compare base.json outage.json --html what-if.html --out tables",
  ],

  async run([pathA, pathB], { rule, json, out, html }) {
    const comparison = compareSnapshots(await readSnapshot(pathA, rule), await readSnapshot(pathB, rule));
    const { warnings } = comparison;
    const names = [pathA, pathB, ...[...comparison.parties, ...comparison.schedules].map(({ name }) => name)];
    const terms = { currency: comparison.currency, periodLabels: comparison.periodLabels, names };
    const view = viewInTerms(viewComparison(comparison, [pathA, pathB]), terms);
    if (out !== undefined) await checkFolder(out);
    const files = out === undefined ? [] : tableFiles(out, view);
    if (html !== undefined) {
      const { renderPage } = await import("../../report/html/page.js");
      const { comparisonFigures } = await import("../../report/figures/compare.js");
      const title = `gridcone compare ${basename(pathA)} ${basename(pathB)}`;
      files.push({
        path: html,
        content: renderPage({
          title,
          view,
          warnings,
          figures: figuresInTerms(comparisonFigures(comparison), terms),
        }),
      });
    }
    await writeAll(files, { inputs: [pathA, pathB] });
    printWarnings(warnings);
    if (json) printJson(comparison);
    else printView(view);
    return 0;
  },
};

import { printable } from "../format.js";
import { script, style } from "../generated/page-assets.js";
import { Markup, markup } from "../markup.js";
import { tablesFor, type View } from "../view.js";
import { renderTable } from "./table.js";

/** A second guard to escaping: no request, no script or style but the page's own, and no markup made from a string. */
const POLICY = new Markup(
  [
    "default-src 'none'",
    `script-src '${script.hash}'`,
    `style-src '${style.hash}'`,
    "img-src data:",
    "base-uri 'none'",
    "form-action 'none'",
    "require-trusted-types-for 'script'",
  ].join("; "),
);

export interface Page {
  /** What was asked, such as "gridcone bound case118.m". */
  readonly title: string;
  readonly view: View;
  readonly warnings: readonly string[];
  readonly figures: readonly Markup[];
}

function renderList(title: string, lines: readonly string[]): Markup | undefined {
  if (lines.length === 0) return undefined;
  const items = lines.map((line) => markup`<li>${printable(line)}</li>`);
  return markup`<section class="${title.toLowerCase()}"><h2>${title}</h2><ul>${items}</ul></section>\n`;
}

/** One page that needs nothing else. It reads without its script, which only adds the means to choose. */
export function renderPage({ title, view, warnings, figures }: Page): string {
  const facts = (view.facts ?? []).map(
    ([label, text]) => markup`<dt>${printable(label)}</dt><dd>${printable(text)}</dd>`,
  );
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>${printable(title)}</title>
<style>${new Markup(style.text)}</style>
</head>
<body>
<header><p>${printable(title)}</p><h1>${printable(view.headline)}</h1></header>
<dl>${facts}</dl>
${renderList("Warnings", warnings)}
<div class="figures">${figures}</div>
${renderList("Notes", view.notes ?? [])}
${tablesFor(view, "html").map(renderTable)}
<script>${new Markup(script.text)}</script>
</body>
</html>
`.text;
}

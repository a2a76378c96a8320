/** In order: each `js` block, and each `sh` block with a command of ours, with the `text output` block that follows it. */
export function examplesOf(text: string) {
  const blocks = [...text.matchAll(/^```([^\n]*)\n(.*?)^```/gms)].map(([, language, code]) => ({
    language,
    code,
  }));
  return blocks
    .map((block, k) => ({
      ...block,
      output: blocks[k + 1]?.language === "text output" ? blocks[k + 1].code : undefined,
    }))
    .filter(({ language, code }) => language === "js" || (language === "sh" && commandsOf(code).length > 0));
}

export function commandsOf(code: string) {
  const lines = code.replaceAll("\\\n", " ").split("\n");
  return lines.filter((line) => line.startsWith("npx gridcone"));
}

/**
 * Whether `output` is what was printed. A line of "…" alone stands for any number of lines, and elsewhere "…" stands
 * for the rest of a line or a part of it. Runs of spaces count as one, since a timing can widen its column.
 */
export function shows(output: string, printed: string) {
  const squeezed = (text: string) => text.replace(/ +/g, " ").replace(/ $/gm, "");
  const pattern = squeezed(output)
    .replace(/[\\^$.*+?()[\]{}|]/g, "\\$&")
    .replace(/^…\n/gm, "(?:.*\n)*")
    .replaceAll("…", ".*");
  return new RegExp(`^${pattern}$`).test(squeezed(printed));
}

function proseOf(text: string) {
  return text.replace(/^```.*?^```/gms, "");
}

/** The targets of the links that stay within the project. */
export function linksOf(text: string) {
  const prose = proseOf(text).replace(/`[^`\n]*`/g, "");
  return [...prose.matchAll(/\]\((?![a-z]+:)([^)]+)\)/g)].map(([, target]) => target);
}

/** The anchors of a page's headings, as GitHub makes them. */
export function anchorsOf(text: string) {
  return [...proseOf(text).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N}_ -]/gu, "")
      .replaceAll(" ", "-"),
  );
}

const LONGEST_QUOTE = 60;

/** A user's text for a message: in quotes, cut short, and with control characters spelt out. */
export function quote(text: string): string {
  const shown = text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text;
  const escape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return `"${shown.replace(/\p{Cc}/gu, escape)}"`;
}

/** "1 bus", "3 buses". */
export function counted(count: number, singular: string, plural: string = `${singular}s`): string {
  return `${count} ${count === 1 ? singular : plural}`;
}

/** "4, 7, 9 and 12 more". */
export function listed(items: readonly (string | number)[], most: number = 8): string {
  const shown = items.slice(0, most).join(", ");
  return items.length > most ? `${shown} and ${items.length - most} more` : shown;
}

/** A name without its letter case, spaces and punctuation: "Max MW", "max_mw" and "maxMw" are one name. */
export function nameKey(name: string): string {
  return name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");
}

/** Insertions, deletions, substitutions and swaps of neighbours that turn one word into the other. */
function editDistance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const kept = rows[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1);
      const swapped = a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1] ? rows[i - 2]?.[j - 2] + 1 : Infinity;
      row.push(Math.min(kept, rows[i - 1][j] + 1, row[j - 1] + 1, swapped || Infinity));
    }
    rows.push(row);
  }
  return rows[a.length][b.length];
}

/** The known name that `name` is most likely a misspelling of, if any is close. */
export function closestName(name: string, known: Iterable<string>): string | undefined {
  const key = nameKey(name);
  let best: string | undefined;
  let bestDistance = Math.min(3, Math.floor((key.length + 1) / 4)) + 1;
  for (const candidate of known) {
    const other = nameKey(candidate);
    if (Math.abs(other.length - key.length) >= bestDistance) continue;
    const distance = editDistance(key, other);
    if (distance < bestDistance) [best, bestDistance] = [candidate, distance];
  }
  return best;
}

/** ` (did you mean "max_mw"?)`, to end a message with; empty where no known name is close. */
export function didYouMean(name: string, known: Iterable<string>): string {
  const closest = closestName(name, known);
  return closest === undefined ? "" : ` (did you mean ${quote(closest)}?)`;
}

/** "12.5 MW": to the kilowatt, and a small amount to three digits, so that it does not read as 0. */
export function megawatts(value: number, unit: "MW" | "MWh" | "MVAr" = "MW"): string {
  return `${Number(Math.abs(value) < 1 ? Number(value.toFixed(9)).toPrecision(3) : value.toFixed(3))} ${unit}`;
}

/** "-€3.50", or "CHF 3.50" where the sign is a word. */
export function money(amount: number, sign: string = "$"): string {
  const digits = Math.abs(amount).toFixed(2);
  return `${amount < 0 && Number(digits) > 0 ? "-" : ""}${sign}${/\p{L}$/u.test(sign) ? " " : ""}${digits}`;
}

/** One sentence that lists the culprits after `lead`, or none where there are none. */
export function finding<T>(lead: string, culprits: readonly T[], describe: (culprit: T) => string): string[] {
  return culprits.length === 0 ? [] : [`${lead} ${listed(culprits.map(describe), 5)}.`];
}

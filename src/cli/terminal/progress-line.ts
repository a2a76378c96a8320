import type { Progress } from "../../core/run.js";
import { formatNumber, formatPercent, printable } from "../../report/format.js";
import { stderr } from "./output.js";

const QUIET_MS = 1000;
const REDRAW_MS = 100;
const ERASE = "\r\x1b[K";

type Terminal = Pick<NodeJS.WriteStream, "isTTY" | "columns"> & { write(text: string): unknown };

function describe({ stage, iteration, cost, bound, gapPercent }: Omit<Progress, "seconds">): string {
  const parts = [stage];
  if (iteration !== undefined) parts.push(`iteration ${iteration}`);
  if (Number.isFinite(cost)) parts.push(`cost ${formatNumber(cost)}`);
  if (Number.isFinite(bound)) parts.push(`bound ${formatNumber(bound)}`);
  if (Number.isFinite(gapPercent)) parts.push(`gap ${formatPercent(gapPercent)}`);
  return printable(parts.join(", "));
}

/** One line that rewrites itself. It appears after a second, and only on a terminal. */
export class ProgressLine {
  private readonly started: number = performance.now();
  private readonly timer: NodeJS.Timeout | undefined;
  private latest: Omit<Progress, "seconds"> = { stage: "working" };
  private drawnAt: number | undefined;

  constructor(private readonly terminal: Terminal | undefined = stderr.terminal) {
    if (!terminal?.isTTY || process.env.TERM === "dumb") return;
    this.timer = setInterval(() => this.draw(), 2 * REDRAW_MS).unref();
  }

  update(progress: Omit<Progress, "seconds">): void {
    this.latest = progress;
    if (this.timer !== undefined) this.draw();
  }

  /** Makes room for other output. The line comes back with the next update. */
  erase(): void {
    if (this.drawnAt !== undefined) this.terminal?.write(ERASE);
    this.drawnAt = undefined;
  }

  close(): void {
    clearInterval(this.timer);
    this.erase();
  }

  private draw(): void {
    const now = performance.now();
    if (now - this.started < QUIET_MS || now - (this.drawnAt ?? -Infinity) < REDRAW_MS) return;
    this.drawnAt = now;
    const text = `${Math.floor((now - this.started) / 1000)} s  ${describe(this.latest)}`;
    this.terminal?.write(ERASE + text.slice(0, (this.terminal?.columns || 80) - 1));
  }
}

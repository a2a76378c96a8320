import { stderr } from "./output.js";
import { ProgressLine } from "./progress-line.js";

/** The shell's code for a process ended by Ctrl-C. */
const INTERRUPTED = 130;
/** `npm` and `npx` pass on a Ctrl-C that the terminal has already sent, so one press can arrive twice. */
const ECHO_MS = 500;

/** Does long work under a progress line. Ctrl-C aborts its signal, and a second Ctrl-C ends the process. */
export async function interruptibly<T>(
  work: (signal: AbortSignal, line: ProgressLine) => Promise<T>,
  signals: readonly NodeJS.Signals[] = ["SIGINT"],
): Promise<T> {
  const controller = new AbortController();
  const line = new ProgressLine();
  let firstAt: number | undefined;
  const interrupt = (): void => {
    line.erase();
    if (firstAt === undefined) {
      firstAt = performance.now();
      stderr.write("Stopping. Press Ctrl-C again to quit at once.\n");
      controller.abort();
    } else if (performance.now() - firstAt > ECHO_MS) {
      process.exit(INTERRUPTED);
    }
  };
  for (const name of signals) process.on(name, interrupt);
  try {
    return await work(controller.signal, line);
  } finally {
    for (const name of signals) process.off(name, interrupt);
    line.close();
  }
}

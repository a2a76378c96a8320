import { vi } from "vitest";
import { runCommandLine } from "../../src/cli/main.js";
import * as output from "../../src/cli/terminal/output.js";

/** Runs a command line without the cost of a new process. Paths are relative to the project's root. */
export async function gridconeInProcess(...args: string[]) {
  const seen = { stdout: "", stderr: "" };
  const spies = (["stdout", "stderr"] as const).map((name) =>
    vi.spyOn(output[name], "write").mockImplementation((text) => void (seen[name] += text)),
  );
  try {
    const code = await runCommandLine(args);
    return { code, ...seen, json: () => JSON.parse(seen.stdout) };
  } finally {
    for (const spy of spies) spy.mockRestore();
  }
}

// Small commands as whole processes, beside a bare Node.
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { alternate, printTable } from "./measure.js";

const root = fileURLToPath(new URL("../..", import.meta.url));
const commands = [
  "-e 0",
  "bin/gridcone.js opf cases/mesh5.m",
  "bin/gridcone.js price cases/scarf.csv --demand 60",
  "bin/gridcone.js price cases/scarf-ramp.csv --demand 64",
  "bin/gridcone.js price cases/scarf-ramp.csv --demand 68 --ramp-cost 1 --json",
];

export async function run() {
  // An empty environment: settings such as NODE_EXTRA_CA_CERTS slow a bare Node down, and would flatter the ratio.
  const tasks = commands.map(
    (command) => () =>
      execFileSync(process.execPath, command.split(" "), { cwd: root, env: {}, stdio: "pipe" }),
  );
  const times = (await alternate(tasks, 20)).map(({ seconds }) => seconds);
  printTable(
    ["command", "ms", "over a bare Node"],
    commands.map((command, k) => [`\`node ${command}\``, 1000 * times[k], times[k] / times[0]]),
  );
}

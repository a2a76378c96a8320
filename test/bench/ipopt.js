// `gridcone opf` beside an AC optimal power flow on native Ipopt with MUMPS, each as a whole process.
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expectedRows, sharedPath } from "../support/shared.js";
import { alternate, geometricMean, printTable } from "./measure.js";

const gridcone = fileURLToPath(new URL("../../bin/gridcone.js", import.meta.url));
const source = sharedPath("peers/ipopt-opf.cpp");
/** The peer's fastest known settings: the QAMD ordering, and no refinement that is not needed. */
const TUNED = ["mumps_pivot_order=6", "min_refinement_steps=0"];
/** From its flat start the peer can wander for minutes. Such a case stays out of the mean, which it would flatter. */
const PATIENCE = "max_cpu_time=40";
const SMALL_CASE = "pglib_opf_case118_ieee.m";
const LARGE_BUSES = 1354;
/** No setting of the caller's, such as NODE_EXTRA_CA_CERTS, slows either side down. */
const options = { env: { OPENBLAS_NUM_THREADS: "1" }, encoding: "utf8", maxBuffer: Infinity };

/** Whether the peer could be built. */
function buildPeer(executable) {
  const flags = spawnSync("pkg-config", ["--cflags", "--libs-only-L", "ipopt"], { encoding: "utf8" });
  if (!existsSync(source) || flags.status !== 0) return false;
  const args = ["-O2", "-march=native", "-std=c++17", source, ...flags.stdout.split(/\s+/).filter(Boolean)];
  return spawnSync("g++", [...args, "-lipopt", "-o", executable], { stdio: "inherit" }).status === 0;
}

async function measure(peer, { file, buses }) {
  const path = sharedPath("data/pglib-opf", file);
  const ours = (...flags) => spawnSync(process.execPath, [gridcone, "opf", path, ...flags], options).stdout;
  // This run also leaves the bytecode cache, as a user's first run does.
  const { cost } = JSON.parse(ours("--json"));
  const theirs = (settings) => () =>
    JSON.parse(spawnSync(peer, [path, PATIENCE, ...settings], options).stdout);
  const bare = () => execFileSync(process.execPath, ["-e", "0"], options);
  const [own, node, ...peers] = await alternate(
    [ours, bare, theirs([]), theirs(TUNED)],
    buses < LARGE_BUSES ? 10 : 2,
  );
  const solved = peers.filter(({ result }) => /optimal|acceptable/.test(result.status));
  const [best] = solved.sort((a, b) => a.seconds - b.seconds);
  return {
    name: file.replace(/^pglib_opf_case|\.m$/g, ""),
    isLarge: buses >= LARGE_BUSES,
    seconds: own.seconds,
    overNode: own.seconds / node.seconds,
    peerSeconds: best?.seconds,
    ratio: best && own.seconds / best.seconds,
    costPercent: best && 100 * (cost / best.result.cost - 1),
  };
}

export async function run() {
  const folder = mkdtempSync(join(tmpdir(), "gridcone-ipopt-"));
  try {
    const peer = join(folder, "ipopt-opf");
    if (!buildPeer(peer))
      return console.log(`Skipped: it needs ${source}, g++, pkg-config and Ipopt's headers.`);
    const rows = [];
    for (const row of expectedRows("pglib-opf.csv"))
      if (row.file === SMALL_CASE || row.buses >= LARGE_BUSES) rows.push(await measure(peer, row));
    printTable(
      ["case", "gridcone s", "over a bare Node", "Ipopt s", "ratio", "% above Ipopt's cost"],
      rows.map((row) => [
        row.name,
        row.seconds,
        row.overNode,
        row.peerSeconds ?? "no answer",
        row.ratio ?? "",
        row.costPercent ?? "",
      ]),
    );
    const ratios = rows.filter(({ isLarge, ratio }) => isLarge && ratio).map(({ ratio }) => ratio);
    printTable(
      ["large cases", "mean ratio", "largest ratio"],
      [[ratios.length, geometricMean(ratios), Math.max(...ratios)]],
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
}

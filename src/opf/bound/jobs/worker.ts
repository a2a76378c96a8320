// The entry of a thread of `Workers`. An error ends the thread, and its job is then done again by the caller.
import { Run } from "../../../core/run.js";
import { tighten } from "./tighten.js";
import type { Order } from "./workers.js";

const { parentPort } = process.getBuiltinModule("node:worker_threads");

parentPort?.on("message", async ({ job, timeLimit }: Order) =>
  parentPort.postMessage(await tighten(job, new Run({ timeLimit }))),
);

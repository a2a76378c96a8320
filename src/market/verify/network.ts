import type { Branch, DcLine, Network } from "../../network/network.js";
import type { Flow, NetworkState } from "../model/schedule.js";
import { acFlow, checkDcFlow, checkRating, checkRelaxedFlow, type Power } from "./branch.js";
import { costOnCurve } from "./cost.js";
import type { Findings } from "../model/findings.js";

export interface NetworkPeriod {
  readonly network: Network;
  readonly isSoc: boolean;
  /** Of the DC model. */
  readonly hasLosses: boolean;
  /** From the id of a bus in service to its node. */
  readonly nodeOf: ReadonlyMap<number | null, number>;
  readonly period: number;
  readonly state: NetworkState;
  /** By node: supply less demand. */
  readonly injections: readonly Readonly<Power>[];
}

/**
 * Checks one period's flows against the physics and the limits, and each bus's balance. Voltages and angles count
 * as power, times the base. Returns the cost of the DC lines, and under `soc` the largest AC mismatch at a bus.
 */
export function checkNetwork(
  { network, isSoc, hasLosses, nodeOf, period, state, injections }: NetworkPeriod,
  findings: Findings,
): { cost: number; acMismatchMva: number } {
  const { baseMva } = network;
  const the = (what: string) => (): string => `${what} in period ${period + 1}`;
  const surplus = injections.map((power) => ({ ...power }));
  const acMismatch = injections.map(() => ({ mw: 0, mvar: 0 }));
  /** Takes a line's flow from the nodes at its ends, and returns those. A line out of service has none. */
  const connect = (line: Branch | DcLine, flow: Flow, name: string): [number, number] | undefined => {
    const [from, to] = [nodeOf.get(line.from), nodeOf.get(line.to)];
    if (!line.inService || from === undefined || to === undefined) {
      findings.equal(Math.hypot(flow.fromMw, flow.toMw), 0, the(`the outage of ${name}`));
      return undefined;
    }
    subtract(surplus[from], flow.fromMw, flow.fromMvar);
    subtract(surplus[to], flow.toMw, flow.toMvar);
    return [from, to];
  };

  let cost = 0;
  network.dcLines.forEach((line, row) => {
    const [flow, name] = [state.dcLines[row], `DC line ${row + 1}`];
    if (!connect(line, flow, name)) return;
    findings.within(flow.fromMw, line.pMinMw, line.pMaxMw, the(`the limit of ${name}`));
    const lossMw = line.lossMw + line.lossFraction * flow.fromMw;
    findings.equal(flow.fromMw + flow.toMw, lossMw, the(`the losses of ${name}`));
    if (line.cost) cost += costOnCurve(line.cost, flow.fromMw);
    if (!isSoc) return;
    const reactive = the(`the reactive limit of ${name}`);
    findings.within(-flow.fromMvar, line.fromEnd.qMinMvar, line.fromEnd.qMaxMvar, reactive);
    findings.within(-flow.toMvar, line.toEnd.qMinMvar, line.toEnd.qMaxMvar, reactive);
  });

  network.branches.forEach((branch, row) => {
    const [flow, name] = [state.branches[row], `branch ${row + 1}`];
    const ends = connect(branch, flow, name);
    if (!ends) return;
    const [from, to] = ends;
    const angleDeg = state.vaDeg[from] - state.vaDeg[to];
    const now = { branch, baseMva, flow, fromVm: state.vm[from], toVm: state.vm[to], angleDeg };
    const describe = (limit: string): (() => string) => the(`${limit} ${name}`);
    // The ratings of the DC model may be soft, and are checked with the outages.
    if (!isSoc) return checkDcFlow(now, hasLosses, findings, describe);
    checkRating(now, findings, describe);
    checkRelaxedFlow(now, findings, describe);
    const [acFrom, acTo] = acFlow(now);
    subtract(acMismatch[from], acFrom.mw - flow.fromMw, acFrom.mvar - flow.fromMvar);
    subtract(acMismatch[to], acTo.mw - flow.toMw, acTo.mvar - flow.toMvar);
  });

  for (const { id, shuntMw, shuntMvar, vmMin, vmMax } of network.buses) {
    const node = nodeOf.get(id);
    if (node === undefined) continue;
    const vm = state.vm[node];
    const mw = surplus[node].mw - shuntMw * vm ** 2;
    const mvar = isSoc ? surplus[node].mvar + shuntMvar * vm ** 2 : 0;
    findings.equal(Math.hypot(mw, mvar), 0, the(`the balance of bus ${id}`));
    const [least, most] = isSoc ? [Math.max(0, vmMin), vmMax] : [1, 1];
    findings.within(baseMva * vm, baseMva * least, baseMva * most, the(`the voltage of bus ${id}`));
  }
  const acMismatchMva = acMismatch.reduce((most, { mw, mvar }) => Math.max(most, Math.hypot(mw, mvar)), 0);
  return { cost, acMismatchMva };
}

function subtract(power: Power, mw: number, mvar: number): void {
  power.mw -= mw;
  power.mvar -= mvar;
}

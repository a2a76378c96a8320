import { finiteOrNull, gapPercent, type Seconds } from "../core/result.js";
import { Run } from "../core/run.js";
import type { Network } from "../network/network.js";
import { Unproven } from "./certificate.js";
import { Circuit } from "./circuit.js";
import { checkDispatch, DISPATCH_TOLERANCE } from "./dispatch.js";
import { provenBound } from "./lagrangian.js";
import { Limits } from "./limits.js";
import { checkStructure } from "./structure.js";

/** What a certificate shows about a case. Costs are in $/h. */
export interface Verification {
  /** Whether the claim is proven, and the dispatch, if the file has one, passes its check. */
  valid: boolean;
  /** Why not. */
  message?: string;
  claim: number | "infeasible";
  /** What the file does prove: no dispatch costs less. It is exact, and is below the claim if that fails. */
  lowerBound: number | null;
  /** Whether the file proves that no dispatch exists. */
  infeasible: boolean;
  /** The cost of the file's dispatch, if that meets every equation and limit to 1e-6 per unit. */
  upperBound: number | null;
  gapPercent: number | null;
  /** Of the file's dispatch, in per unit. */
  maxViolation: number | null;
  /** Whether all this is about the problem in which price-sensitive loads keep their power factor. */
  tieLoadQ: boolean;
  /** What the reader of the case could not model, and so the proof does not cover. */
  warnings: string[];
  seconds: Seconds;
}

/** Checks a certificate, as parsed JSON, from the case alone. Throws an InputError if it has not the format. */
export function verifyCertificate(network: Network, certificate: unknown): Verification {
  const run = new Run();
  const { buses, branches, generators, dcLines } = network;
  const elements = buses.length + branches.length + generators.length + dcLines.length;
  const { bound: claim, proof, dispatch, tieLoadQ = false } = checkStructure(certificate, elements);
  const circuit = new Circuit(network, tieLoadQ);
  const faults: string[] = [];
  const attempt = <T>(subject: string, check: () => T): T | undefined => {
    try {
      return check();
    } catch (error) {
      if (!(error instanceof Unproven)) throw error;
      faults.push(`${subject}: ${error.message}.`);
      return undefined;
    }
  };

  const proven = attempt("The proof fails", () => provenBound(new Limits(circuit), proof));
  if (proven !== undefined && proven < (claim === "infeasible" ? Infinity : claim))
    faults.push(`The proof gives a bound of ${proven} $/h, short of the claim.`);
  const checked = dispatch && attempt("The dispatch fails", () => checkDispatch(circuit, dispatch));
  const isFeasible = checked !== undefined && checked.violation <= DISPATCH_TOLERANCE;
  if (checked && !isFeasible)
    faults.push(
      `The dispatch misses an equation or a limit by ${checked.violation.toPrecision(2)} per unit.`,
    );

  const lowerBound = finiteOrNull(proven);
  const upperBound = isFeasible ? checked.cost : null;
  return {
    valid: faults.length === 0,
    ...(faults.length > 0 && { message: faults.join(" ") }),
    claim,
    lowerBound,
    infeasible: proven === Infinity,
    upperBound,
    gapPercent: lowerBound === null || upperBound === null ? null : gapPercent(lowerBound, upperBound),
    maxViolation: finiteOrNull(checked?.violation),
    tieLoadQ,
    warnings: [...network.warnings],
    seconds: run.seconds(),
  };
}

import type { Network } from "../../network/network.js";
import type { Verification } from "../../verifier/verify.js";
import { formatCount } from "../format.js";
import type { View } from "../view.js";
import { floorPerHour, formatGap, perHour } from "./bound.js";

export function viewVerification(result: Verification, network: Network): View {
  const { valid, message, claim, lowerBound, upperBound, gapPercent, maxViolation, tieLoadQ } = result;
  const claimed =
    claim === "infeasible"
      ? "no AC dispatch exists"
      : `no AC dispatch costs less than ${floorPerHour(claim)}`;
  const facts: [string, string][] = [
    ["Network", `${network.name}, ${formatCount(network.buses.length, "bus", "buses")}`],
  ];
  if (!valid) facts.push(["Claim", claimed]);
  if (tieLoadQ) facts.push(["Model", "price-sensitive loads keep their power factor"]);
  if (lowerBound !== null)
    facts.push(["Lower bound", `${floorPerHour(lowerBound)}, proven in interval arithmetic`]);
  if (upperBound !== null) facts.push(["Upper bound", `${perHour(upperBound)}, to a tolerance`]);
  if (gapPercent !== null) facts.push(["Gap", formatGap(gapPercent)]);
  const tolerance = `The upper bound is no exact proof: the file's dispatch meets the equations and limits to ${maxViolation?.toExponential(1)} per unit, where 1e-6 is allowed.`;
  return {
    headline: valid ? `Valid: ${claimed}.` : `Not valid. ${message}`,
    facts,
    notes: upperBound === null ? [] : [tolerance],
  };
}

import { balances } from "./balances.js";
import type { RequirementFamily } from "./family.js";
import { outputLimits } from "./output-limits.js";
import { reserves } from "./reserves.js";

export const REQUIREMENT_FAMILIES: readonly RequirementFamily[] = [reserves, outputLimits, balances];

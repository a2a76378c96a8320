import { balances } from "./balances.js";
import type { RequirementFamily } from "./family.js";
import { reserves } from "./reserves.js";

export const REQUIREMENT_FAMILIES: readonly RequirementFamily[] = [reserves, balances];

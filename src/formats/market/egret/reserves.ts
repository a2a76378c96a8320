import { nameKey, quote } from "../../../core/wording.js";
import type { ReserveInput, ReserveProductInput } from "../../../market/model/input.js";
import { PLAIN_RESERVE } from "../../../market/model/reserves.js";
import { brief } from "../../../market/model/brief.js";
import type { Value } from "../peer/value.js";
import { elementsOf, serviceOf } from "./elements.js";

/** Each product's default penalty, as a share of the mismatch cost, and its use of the ramp where ramps are shared. */
const PRODUCTS: readonly (readonly [name: string, share: number, ramp: ReserveProductInput["sharesRamp"]])[] =
  [
    ["regulation_up", 0.25, "average"],
    ["regulation_down", 0.25, "average"],
    ["spinning_reserve", 0.2, "average"],
    ["non_spinning_reserve", 0.15, "no"],
    ["supplemental_reserve", 0.125, "average"],
    ["flexible_ramp_up", 0.11, "award"],
    ["flexible_ramp_down", 0.11, "award"],
  ];
const PLAIN_SHARE = 0.1;

interface Scope {
  readonly record: Value;
  readonly name: string;
  /** All, where it is absent. */
  readonly members?: () => string[];
}

export function readReserves(
  system: Value,
  generators: readonly Value[],
  mismatchCost: number,
): { reserves: ReserveInput[]; reserveProducts: ReserveProductInput[]; products: ReadonlySet<string> } {
  const entry = (
    { record, name, members }: Scope,
    product: string,
    price: Value,
    share: number,
  ): ReserveInput[] => {
    const requirement = record.get(`${product}_requirement`);
    if (!requirement.isGiven) return [];
    const [requirementMw, penalty] = [
      brief(requirement.series(undefined, 0)),
      price.number(share * mismatchCost, 0),
    ];
    return [system.file.from(requirement, {}, { name, product, requirementMw, penalty, units: members?.() })];
  };
  const whole = { record: system, name: "system" };
  const reserves = [
    ...entry(whole, PLAIN_RESERVE, system.get("reserve_shortfall_cost"), PLAIN_SHARE),
    ...[whole, ...scopesOf(system, generators)].flatMap((scope) =>
      PRODUCTS.flatMap(([product, share]) =>
        entry(scope, product, system.get(`${product.replace(/_(up|down)$/, "")}_penalty_price`), share),
      ),
    ),
  ];
  const products = new Set(reserves.map(({ product }) => product ?? PLAIN_RESERVE));
  const sharing = system.get("reserve_ramping_constraints").flag(false) ? PRODUCTS : [];
  return {
    reserves,
    products,
    reserveProducts: sharing.map(([name, , sharesRamp]) => ({ name, sharesRamp })),
  };
}

/** The areas and the zones. One whose name is taken gets its kind in front. */
function scopesOf({ file }: Value, generators: readonly Value[]): Scope[] {
  const taken = new Set(["system"]);
  return ["area", "zone"].flatMap((kind) =>
    elementsOf(file, kind).map((record) => {
      const name = taken.has(record.name) ? `${kind} ${record.name}` : record.name;
      taken.add(name);
      const isMember = (generator: Value): boolean => {
        const own = generator.get(kind).text("");
        if (own !== record.name && nameKey(own) === nameKey(record.name) && !serviceOf(file, kind).has(own))
          generator.warn(
            `These generators are not in the ${kind} ${quote(record.name)}, as they spell it otherwise:`,
          );
        if (own !== record.name) return false;
        const hasArea = generator.get("area").isGiven;
        if (!hasArea)
          generator.warn("As in Egret, a zone does not count these generators, which have no area:");
        return hasArea;
      };
      return { record, name, members: () => generators.filter(isMember).map((generator) => generator.name) };
    }),
  );
}

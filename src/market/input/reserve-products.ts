import { Fields } from "../../core/fields.js";
import { checkLimit } from "../../core/limits.js";
import { didYouMean, quote } from "../../core/wording.js";
import type { MarketInputByPeriod, ReserveProductInput } from "../model/input.js";
import type { ReserveProduct } from "../model/market.js";
import { PLAIN_RESERVE } from "../model/reserves.js";

const PRODUCT_FIELDS = [
  "name",
  "direction",
  "state",
  "responseMinutes",
  "cascadesTo",
  "sharesRamp",
  "isRegulation",
  "sustainMinutes",
] as const;

/** Real cascades have four products. The limit keeps a hostile file from costing cubic time. */
const MAX_PRODUCTS = 100;

const USUAL: Omit<ReserveProduct, "name"> = {
  direction: "up",
  state: "online",
  responseMinutes: Infinity,
  cascadesTo: null,
  sharesRamp: "no",
  isRegulation: false,
  sustainMinutes: 0,
};

/** The products of North American markets, under Egret's names and with its response times. */
const STANDARD_PRODUCTS: readonly ReserveProduct[] = [
  { ...USUAL, name: PLAIN_RESERVE },
  { ...USUAL, name: "regulation_up", responseMinutes: 5, isRegulation: true, cascadesTo: "spinning_reserve" },
  { ...USUAL, name: "regulation_down", responseMinutes: 5, isRegulation: true, direction: "down" },
  { ...USUAL, name: "spinning_reserve", responseMinutes: 10, cascadesTo: "non_spinning_reserve" },
  {
    ...USUAL,
    name: "non_spinning_reserve",
    responseMinutes: 10,
    state: "offline",
    cascadesTo: "supplemental_reserve",
  },
  { ...USUAL, name: "supplemental_reserve", responseMinutes: 30, state: "either" },
  { ...USUAL, name: "flexible_ramp_up", responseMinutes: 20 },
  { ...USUAL, name: "flexible_ramp_down", responseMinutes: 20, direction: "down" },
];

export function isStandard(product: ReserveProduct): boolean {
  return STANDARD_PRODUCTS.some((standard) => PRODUCT_FIELDS.every((key) => standard[key] === product[key]));
}

/** The standard products, as an input changes and adds to them. */
export function readProducts(fields: Fields<MarketInputByPeriod>): readonly ReserveProduct[] {
  const inputs = fields.list<ReserveProductInput>("reserveProducts", []);
  if (inputs.length === 0) return STANDARD_PRODUCTS;
  checkLimit(inputs.length, MAX_PRODUCTS, "reserve products", { field: "reserveProducts" });
  const products = new Map(STANDARD_PRODUCTS.map((product) => [product.name, product]));
  const entries = new Map<string, Fields<ReserveProductInput>>();
  inputs.forEach((input, k) => {
    const entry = new Fields(input, `reserveProducts[${k}]`, PRODUCT_FIELDS);
    const name = entry.text("name");
    if (entries.has(name)) entry.fail("name", `another product is named ${quote(name)}`);
    const product = readProduct(input, entry, products.get(name) ?? { ...USUAL, name });
    if (
      name === PLAIN_RESERVE &&
      PRODUCT_FIELDS.some((key) => key !== "sustainMinutes" && product[key] !== products.get(name)?.[key])
    )
      entry.fail(
        "name",
        "of the plain reserve only sustainMinutes can change: give the product another name",
      );
    entries.set(name, entry);
    products.set(name, product);
  });
  for (const [name, entry] of entries) checkCascade(products, name, entry);
  return [...products.values()];
}

function readProduct(
  input: ReserveProductInput,
  entry: Fields<ReserveProductInput>,
  usual: ReserveProduct,
): ReserveProduct {
  const product: ReserveProduct = {
    name: usual.name,
    direction: entry.choice("direction", ["up", "down"], usual.direction),
    state: entry.choice("state", ["online", "offline", "either"], usual.state),
    responseMinutes: entry.number("responseMinutes", usual.responseMinutes, { least: 0, infinite: true }),
    cascadesTo:
      input.cascadesTo === undefined
        ? usual.cascadesTo
        : input.cascadesTo === null
          ? null
          : entry.text("cascadesTo"),
    sharesRamp: entry.choice("sharesRamp", ["no", "award", "average"], usual.sharesRamp),
    isRegulation: entry.flag("isRegulation", usual.isRegulation),
    sustainMinutes: entry.number("sustainMinutes", usual.sustainMinutes, { least: 0 }),
  };
  if (product.responseMinutes === 0) entry.fail("responseMinutes", "must be above 0");
  if (product.direction === "down" && product.state !== "online")
    entry.fail("state", "must be online for a downward product: a unit that is off cannot go lower");
  return product;
}

function checkCascade(
  products: ReadonlyMap<string, ReserveProduct>,
  name: string,
  entry: Fields<ReserveProductInput>,
): void {
  const { cascadesTo, direction } = products.get(name) ?? USUAL;
  const linked = [...products.values()].filter(
    (other) => other.name === cascadesTo || other.cascadesTo === name,
  );
  const contrary = linked.find((other) => other.direction !== direction);
  if (contrary) entry.fail("direction", `is ${direction}, but ${contrary.name} in the same cascade is not`);
  if (cascadesTo !== null && !products.has(cascadesTo))
    entry.fail(
      "cascadesTo",
      `no product is named ${quote(cascadesTo)}${didYouMean(cascadesTo, products.keys())}`,
    );
  let next = cascadesTo;
  for (let steps = 0; next !== null; steps++) {
    if (steps > products.size) entry.fail("cascadesTo", "leads round in a circle");
    next = products.get(next)?.cascadesTo ?? null;
  }
}

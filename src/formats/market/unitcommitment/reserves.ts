import type { ReserveInput, ReserveOfferInput, ReserveProductInput } from "../../../market/model/input.js";
import { PLAIN_RESERVE } from "../../../market/model/reserves.js";
import { brief } from "../../../market/model/brief.js";
import { varies } from "../peer/series.js";
import type { Value } from "../peer/value.js";

/** A requirement as the file has it. Each has awards of its own: none serves two. */
interface Reserve {
  readonly name: string;
  readonly type: "spinning" | "up-flexiramp" | "down-flexiramp";
  readonly amount: Value;
  readonly penalty: number;
  readonly providers: readonly Value[];
}

export interface Reserves {
  readonly reserves: ReserveInput[];
  readonly reserveProducts: ReserveProductInput[];
  /** By generator. */
  readonly offers: Map<Value, Record<string, ReserveOfferInput>>;
}

const PRODUCTS = {
  spinning: PLAIN_RESERVE,
  "up-flexiramp": "flexible_ramp_up",
  "down-flexiramp": "flexible_ramp_down",
} as const;

const FLEXIRAMP_PENALTY = 500;

export function readReserves(root: Value, generators: readonly Value[]): Reserves {
  const { file } = root;
  const section = root.get("Reserves");
  const isNamed = section.members().some(({ raw }) => typeof raw === "object" && !Array.isArray(raw));
  const stated = isNamed ? namedReserves(section, generators) : systemReserves(root, generators);
  for (const generator of generators) checkEligibility(generator, stated);

  const read: Reserves = { reserves: [], reserveProducts: [], offers: new Map() };
  const holders = new Map<string, Set<Value>>();
  for (const { name, type, amount, penalty, providers } of stated) {
    // An award counts in all zones of its product, so a requirement that shares a provider needs another product.
    const usual = PRODUCTS[type];
    const product = providers.some((each) => holders.get(usual)?.has(each)) ? `${usual} ${name}` : usual;
    if (product !== PLAIN_RESERVE) {
      const direction = type === "down-flexiramp" ? "down" : "up";
      if (!holders.has(product))
        read.reserveProducts.push({
          name: product,
          direction,
          responseMinutes: Infinity,
          sharesRamp: "award",
        });
      for (const each of providers) read.offers.set(each, { ...read.offers.get(each), [product]: {} });
    }
    if (type !== "spinning")
      file.warn(
        "Flexiramp is room that shares the ramp into its period, not Wang and Hobbs's model, for",
        name,
      );
    holders.set(product, new Set([...(holders.get(product) ?? []), ...providers]));
    const requirementMw = brief(amount.series(undefined, 0));
    const units = providers.map((each) => each.name);
    read.reserves.push(file.from(amount, {}, { name, product, requirementMw, penalty, units }));
  }
  return read;
}

/** One that is negative allows no shortfall. */
function penaltyOf(value: Value, fallback: number = -1): number {
  const penalty = value.constant(fallback);
  return penalty < 0 ? Infinity : value.file.timeline.perHour(penalty);
}

function eligibilityOf(generator: Value): Value[] {
  return generator.get("Reserve eligibility").list();
}

function checkEligibility(generator: Value, reserves: readonly Reserve[]): void {
  const byName = new Map(reserves.map((reserve) => [reserve.name, reserve]));
  for (const name of eligibilityOf(generator)) name.among(byName, "reserve");
}

/** From version 0.3. */
function namedReserves(section: Value, generators: readonly Value[]): Reserve[] {
  return section.records().flatMap((record) => {
    const { name } = record;
    const kind = record.get("Type").choice(["spinning", "flexiramp", "up-flexiramp", "down-flexiramp"]);
    const types = kind === "flexiramp" ? (["up-flexiramp", "down-flexiramp"] as const) : [kind];
    const [amount, penalty] = [record.get("Amount (MW)"), penaltyOf(record.get("Shortfall penalty ($/MW)"))];
    const providers = generators.filter((each) => eligibilityOf(each).some((value) => value.text() === name));
    return types.map((type) => ({ name, type, amount, penalty, providers }));
  });
}

/** Version 0.2 has one requirement of each type, which all units may serve unless they say otherwise. */
function systemReserves(root: Value, generators: readonly Value[]): Reserve[] {
  const [section, parameters] = [root.get("Reserves"), root.get("Parameters")];
  if (section.isGiven) section.record();
  const providersBy = (key: string): Value[] =>
    generators.filter((generator) => {
      const flags = generator.get(key).byPeriod((value) => value.flag(true));
      if (varies(flags)) generator.warn("A unit that may hold reserve in some periods may in all:");
      return flags.includes(true);
    });
  const spinning = {
    penalty: penaltyOf(parameters.get("Reserve shortfall penalty ($/MW)")),
    providers: providersBy("Provides spinning reserves?"),
  };
  const flexible = {
    penalty: penaltyOf(parameters.get("Flexiramp penalty ($/MW)"), FLEXIRAMP_PENALTY),
    providers: providersBy("Provides flexible capacity?"),
  };
  const reserves: Reserve[] = [
    { name: "system", type: "spinning", amount: section.get("Spinning (MW)"), ...spinning },
    { name: "system", type: "up-flexiramp", amount: section.get("Up-flexiramp (MW)"), ...flexible },
    { name: "system", type: "down-flexiramp", amount: section.get("Down-flexiramp (MW)"), ...flexible },
  ];
  return reserves.filter(({ amount }) => amount.isGiven);
}

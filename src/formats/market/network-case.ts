import { InputError } from "../../core/input-error.js";
import { counted } from "../../core/wording.js";
import type { UnitInput } from "../../market/model/input.js";
import type { Generator, Network } from "../../network/network.js";
import { placeholderWarnings } from "../../network/placeholders.js";
import type { MarketSource } from "./source/source.js";

/** A network as a market: each generator in service is a unit, and the loads are the demand. */
export function marketOfNetwork(network: Network, file: string | undefined): MarketSource {
  const isolated = new Set(network.buses.filter(({ type }) => type === "isolated").map(({ id }) => id));
  const rows = [...network.generators.keys()].filter((row) => {
    const { inService, bus } = network.generators[row];
    return inService && !isolated.has(bus);
  });
  const generators = rows.map((row) => network.generators[row]);
  if (!generators.some(({ cost }) => cost)) {
    if (network.costError) throw new InputError(network.costError.reason, network.costError);
    throw new InputError(
      "has no generator in service with a cost, so it is no market: --costs FILE.csv adds costs",
      { file },
    );
  }
  const names = new Set(generators.flatMap(({ name }) => name || []));
  const describe = (k: number): string => `generator ${rows[k] + 1} at bus ${generators[k].bus}`;
  const units = generators.map((generator, k) => {
    const name = (names.size === rows.length && generator.name) || `gen${rows[k] + 1}`;
    return unitOf(generator, name, (reason) => new InputError(reason, { file, field: describe(k) }));
  });
  return {
    input: {
      name: network.name || undefined,
      units,
      network,
      warnings: [...warningsOf(generators), ...placeholderWarnings(network.generators)],
    },
    place: ([part, index, field]) => ({
      file,
      field: part === "units" && typeof index === "number" ? `${describe(index)}, ${field}` : undefined,
    }),
  };
}

function unitOf(generator: Generator, name: string, error: (reason: string) => InputError): UnitInput {
  const { cost, pMw, pMinMw, pMaxMw } = generator;
  if (cost === undefined) throw error("has no cost");
  const coefficients = cost.kind === "polynomial" ? cost.coefficients : [];
  const [noLoadCost = 0, marginalCost = 0, quadraticCost = 0, ...higher] = coefficients;
  if (quadraticCost < 0 || higher.some((value) => value !== 0)) {
    throw error("has a cost that is concave or of a degree above 2, which a market cannot take");
  }
  const hasNoPower = pMinMw === 0 && pMaxMw === 0;
  const initiallyOn = pMw > 0 || hasNoPower;
  return {
    name,
    bus: generator.bus,
    minMw: pMinMw,
    maxMw: pMaxMw,
    mustRun: hasNoPower || pMaxMw === Infinity,
    ...(cost.kind === "piecewise" ? { costCurve: cost.points } : { noLoadCost, marginalCost, quadraticCost }),
    startupCost: generator.startupCost,
    shutdownCost: generator.shutdownCost,
    initiallyOn,
    previousMw: initiallyOn ? pMw : 0,
    minMvar: generator.qMinMvar,
    maxMvar: generator.qMaxMvar,
  };
}

function warningsOf(generators: readonly Generator[]): string[] {
  const hasRamp = ({ extras }: Generator): boolean => Boolean(extras?.RAMP_30 ?? extras?.RAMP_10);
  const kinds: [(generator: Generator) => boolean, (these: string) => string][] = [
    [
      ({ reactiveCost }) => reactiveCost !== undefined,
      (these) => `The reactive costs of ${these} are not modelled.`,
    ],
    [hasRamp, (these) => `The ramp rates (RAMP_10, RAMP_30) of ${these} are not modelled.`],
    [({ pMaxMw }) => pMaxMw === Infinity, (these) => `The market keeps ${these} of unlimited output on.`],
  ];
  return kinds.flatMap(([applies, sentence]) => {
    const count = generators.filter(applies).length;
    return count === 0 ? [] : [sentence(counted(count, "generator"))];
  });
}

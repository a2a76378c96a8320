import fc from "fast-check";
import { createNetwork } from "../../src/network/create.js";

const number = fc
  .oneof(fc.integer({ min: -500, max: 500 }), fc.double({ min: -1e30, max: 1e30, noNaN: true }))
  .map((value) => value + 0);
const positive = fc.double({ min: 1e-9, max: 1e9, noNaN: true });
const limit = fc.option(number);
const awkward = fc.constantFrom(..."'\";,%=+-@#/\\[]{} é日", "...", "1.5", "1,5", "NA");
const name = fc
  .string({ unit: fc.oneof(awkward, fc.constantFrom(..."abc123")), minLength: 1, maxLength: 8 })
  .map((text) => text.trim() || "x");
const degrees = (most: number) => fc.double({ min: -most, max: most, noNaN: true }).map((value) => value + 0);
const coordinates = fc.option(fc.record({ latitude: degrees(90), longitude: degrees(180) }));
const cost = fc.oneof(
  fc
    .array(number, { minLength: 1, maxLength: 5 })
    .map((coefficients) => ({ kind: "polynomial" as const, coefficients })),
  fc
    .uniqueArray(fc.record({ mw: fc.integer({ min: -99, max: 999 }), cost: number }), {
      minLength: 2,
      maxLength: 5,
      selector: ({ mw }) => mw,
    })
    .map((points) => points.toSorted((a, b) => a.mw - b.mw)),
);

function element<T extends Record<string, fc.Arbitrary<unknown>>>(fields: T, ...requiredKeys: (keyof T)[]) {
  return fc.record(fields as Record<string, fc.Arbitrary<unknown>>, {
    requiredKeys: requiredKeys as string[],
  });
}

function numbers(names: string, arbitrary: fc.Arbitrary<unknown> = number) {
  return Object.fromEntries(names.split(" ").map((field) => [field, arbitrary]));
}

/** Valid networks that use every field, with numbers and names that are hard to write. They need not be solvable. */
export const arbitraryNetwork = fc
  .tuple(fc.uniqueArray(fc.nat({ max: 2 ** 40 }), { minLength: 2, maxLength: 5 }), fc.boolean())
  .chain(([ids, hasCosts]) => {
    const inService = fc.boolean();
    const type = fc.constantFrom("pq", "pv", "reference", "isolated");
    const bus = (id: number) =>
      element(
        {
          id: fc.constant(id),
          name,
          type,
          vmMin: positive,
          vmMax: fc.option(positive),
          ...numbers("loadMw loadMvar shuntMw shuntMvar vm vaDeg baseKv area zone"),
        },
        "id",
      ).chain((fields) => coordinates.map((place) => ({ ...fields, ...place })));
    const costs = hasCosts ? { cost, reactiveCost: cost, ...numbers("startupCost shutdownCost") } : {};
    const generator = element(
      {
        bus: fc.constantFrom(...ids),
        name,
        inService,
        ...costs,
        ...numbers("pMw qMvar vmSetpoint baseMva"),
        pMaxMw: limit,
        ...numbers("pMinMw qMinMvar qMaxMvar", limit),
        regulatedBus: fc.constantFrom(...ids),
        regulationPercent: positive,
        extras: element(numbers("RAMP_10 APF")),
      },
      "bus",
      "pMaxMw",
      ...(hasCosts ? (["cost"] as const) : []),
    );
    const links = (link: fc.Arbitrary<object>) =>
      fc.array(
        fc
          .tuple(fc.shuffledSubarray(ids, { minLength: 2, maxLength: 2 }), link)
          .map(([[from, to], rest]) => ({ from, to, ...rest })),
        { maxLength: 4 },
      );
    const branch = element(
      {
        name,
        inService,
        reactance: positive,
        tap: positive,
        ratingMva: fc.option(positive),
        angleMinDeg: fc.option(fc.integer({ min: -400, max: 0 })),
        angleMaxDeg: fc.option(fc.integer({ min: 1, max: 400 })),
        ...numbers("resistance charging shiftDeg"),
        extras: element(numbers("RATE_B RATE_C RATE_4 RATE_12")),
      },
      "reactance",
    );
    const terminal = element({ ...numbers("qMvar vmSetpoint"), ...numbers("qMinMvar qMaxMvar", limit) });
    const dcLine = element(
      {
        name,
        inService,
        cost,
        pMinMw: limit,
        pMaxMw: limit,
        fromEnd: terminal,
        toEnd: terminal,
        ...numbers("pMw lossMw lossFraction"),
      },
      "pMaxMw",
    );
    return fc.record({
      name,
      baseMva: positive,
      powerFlowRules: fc.constantFrom("matpower", "psse"),
      buses: fc.tuple(...ids.map(bus)),
      generators: fc.array(generator, { maxLength: 4 }),
      branches: links(branch),
      dcLines: links(dcLine),
    });
  })
  .map((input) => createNetwork(input as never));

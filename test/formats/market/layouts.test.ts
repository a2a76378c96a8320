import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { checkLayout } from "../../../src/formats/market/tables/layout.js";
import { LAYOUT_NAMES, layoutFrom } from "../../../src/formats/market/tables/layouts.js";
import { parseMarket } from "../../../src/index.js";
import { readMarket } from "../../../src/node.js";
import { scratchFolder } from "../../support/cli.js";
import { refusal } from "../../support/refusal.js";
import { cleared, inputOf, lines } from "../../support/tables.js";

const omie = (
  day: string,
  period = "1",
  header = "Hora;Fecha;Pais;Unidad;Tipo Oferta;Energía Compra/Venta",
) =>
  lines(
    `OMIE - Mercado de electricidad;Fecha Emisión :${day} - 10:55;;${day};Mercado diario;;;;`,
    "",
    `${header};Precio Compra/Venta;Ofertada (O)/Casada (C);`,
    ...[
      "C;1.200,0;18,030;O",
      "V;2.000,0;3,125;O",
      "C;1.200,0;18,030;C",
      "V;700,0;3,125;C",
      "V;600,0;5,369;C",
    ].map((step) => `${period};${day};MI;;${step};`),
    ";;;;;;;;",
  );

describe("OMIE's curves", () => {
  it.each([
    ["02/01/2009", undefined, 53.69],
    ["02/01/2009", "omie-offered", 31.25],
    ["02/01/2019", undefined, 5.369],
  ])("of %s under %s clear at %d", async (day, layout, price) =>
    expect((await cleared(Buffer.from(omie(day), "latin1"), { layout })).lmps).toEqual([price]),
  );

  it("come in quarter-hours since 2025", () => {
    const text = omie("15/10/2025", "H2Q1", "Periodo;Fecha;Pais;Unidad;Tipo Oferta;Potencia Compra/Venta");
    const input = inputOf(text);
    expect(input).toMatchObject({ periodMinutes: 15, periodLabels: ["2025-10-15 #5"], currency: "€" });
    expect(input.units[0]).toMatchObject({ name: "bid", side: "buy", maxMw: 1200 });
  });
});

describe("PyPSA's generators", () => {
  it("have shares for limits, and commit only where they say so", () => {
    const text = lines(
      "Generator,bus,weight,p_nom,p_min_pu,p_max_pu,marginal_cost,committable,start_up_cost,up_time_before,p_nom_extendable",
      "coal,DE0 1,3,80,0.25,,21.5,True,100,0,False",
      "nuclear,DE0 1,3,50,0.8,1,9,False,70,,False",
      "wind,DE0 1,37.5,40,,0.5,,,,,True",
    );
    const { units, warnings } = parseMarket(text, { demand: 5 });
    expect(units).toMatchObject([
      {
        weight: 1,
        minMw: [20],
        maxMw: [80],
        forced: [null],
        startupCosts: [{ cost: 100 }],
        initial: { on: false },
      },
      { minMw: [40], forced: [true], startupCosts: [{ cost: 0 }], initial: { on: true } },
      { weight: 1, maxMw: [20], costLines: [{ slope: 0 }] },
    ]);
    expect(warnings.join()).toMatch(/not modelled: "p_nom_extendable".*not committable: "nuclear"/);
  });
});

describe("a user's layout", () => {
  const TEXT =
    "Gebot;Art;Menge;Preis;Stand\na;Verkauf;5000;2,5;gültig\nb;Verkauf;9000;1;ersetzt\nc;Kauf;3000;7;gültig\n";
  const LAYOUT = {
    format: "gridcone-layout",
    version: 1,
    columns: { name: "Gebot", side: "Art", maxMw: "Menge [kW]", marginal_cost: "Preis" },
    sides: { sell: ["Verkauf"], buy: ["Kauf"] },
    keep: { Stand: ["gültig"] },
    scale: { marginal_cost: 10 },
    currency: "CHF",
  } as const;

  it("names columns and sides, filters rows and scales", async () => {
    expect(await cleared(TEXT, { layout: LAYOUT })).toMatchObject({
      lmps: [25],
      totalCost: 3 * (25 - 70),
      warnings: [],
    });
  });

  it("is read from a file, whose faults have a line", async () => {
    const [table, layout] = ["t.csv", "l.json"].map((name) => join(scratchFolder(), name));
    writeFileSync(table, TEXT);
    writeFileSync(layout, JSON.stringify(LAYOUT));
    expect((await readMarket(table, { layout })).units).toHaveLength(2);
    writeFileSync(layout, '{\n"columns": {\n"max_wm": "x"}}');
    await expect(readMarket(table, { layout })).rejects.toThrow(
      /l.json:3: columns.max_wm: .*did you mean "max_mw"/,
    );
  });

  it.each([
    [{ version: 2 }, /version 1/],
    [{ colums: {} }, /did you mean "columns"/],
    [{ columns: null }, /must be an object/],
    [{ keep: { Stand: "gültig" } }, /list of texts/],
    [{ keep: { Stand: ["neu"] } }, /keeps none of the 3 rows/],
    [{ keep: { Status: ["gültig"] } }, /needs a column "Status"/],
    [{ scale: { max_mw: "2" } }, /must be a number/],
    [{ scale: { max_mw: { factor: 2, before: "2010-06-01" } } }, /dates must all lie on one side/],
    [{ sides: { sell: ["Verkauf"], buy: ["K"] } }, /must be Verkauf or K, not "Kauf"/],
  ])("is refused with %j", (change, message) =>
    expect(refusal(() => parseMarket(TEXT, { layout: { ...LAYOUT, ...change } as never })).message).toMatch(
      message,
    ),
  );

  it("can say all that a bundled one does", () => {
    for (const name of LAYOUT_NAMES)
      expect(checkLayout(JSON.parse(JSON.stringify(layoutFrom(name))))).toMatchObject(layoutFrom(name));
    expect(refusal(() => layoutFrom("omi")).reason).toMatch(/did you mean "omie"/);
  });
});

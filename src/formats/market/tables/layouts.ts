import { InputError } from "../../../core/input-error.js";
import { didYouMean, quote } from "../../../core/wording.js";
import { positionsNamed } from "../../columns/match.js";
import { type Layout, checkLayout } from "./layout.js";

const OMIE_CURVE = "Ofertada (O)/Casada (C)";

const OMIE: Layout = {
  columns: {
    date: "Fecha",
    period: ["Hora", "Periodo"],
    bus: "Pais",
    name: "Unidad",
    side: "Tipo Oferta",
    max_mw: ["Energía Compra/Venta [MWh]", "Potencia Compra/Venta"],
    marginal_cost: "Precio Compra/Venta",
  },
  sides: { sell: ["V"], buy: ["C"] },
  // Prices were in cent/kWh until then, and no heading says so.
  scale: { marginal_cost: { factor: 10, before: "2010-06-01" } },
  ignore: ["Tipología de Oferta"],
  currency: "€",
  separateZones: true,
  decimalMark: ",",
  dateOrder: "day-first",
};

const BUNDLED: Readonly<Record<string, Layout>> = {
  omie: {
    ...OMIE,
    keep: { [OMIE_CURVE]: ["C"] },
    note: "Only the matched curves are read; --layout omie-offered reads the offered ones.",
  },
  "omie-offered": {
    ...OMIE,
    keep: { [OMIE_CURVE]: ["O"] },
    note: "The offered curves hold sales that their conditions ruled out, so they may cross below the published price.",
  },
  jepx: {
    columns: {
      date: "電力受渡日",
      period: "商品コード",
      marginal_cost: "入札価格(円/kWh)",
      sell_mw: "売入札量累積(MW)",
      buy_mw: "買入札量累積(MW)",
    },
    keep: { 分断エリア連番: ["", "-1"] },
    currency: "¥",
    periodMinutes: 30,
    cumulative: true,
    decimalMark: ".",
    note: "Only the system curves are read, not those of split areas.",
  },
  aemo: {
    columns: {
      period: ["interval_end", "INTERVAL_DATETIME"],
      name: "DUID",
      bus: ["region", "REGIONID"],
      max_mw: "MAXAVAIL",
      fixed_mw: "FIXEDLOAD",
      "mw#": "BANDAVAIL#",
      "price#": "PRICEBAND#",
    },
    sides: { sell: ["sell", "GEN", "GENERATOR"], buy: ["buy", "LOAD"] },
    unmodelled: ["ROCUP", "ROCDOWN"],
    periodMinutes: 5,
    cumulative: false,
    separateZones: true,
    note: "The bids hold no forecast of wind and sun, and no demand of the regions: that comes from --profile.",
    dateOrder: "day-first",
  },
  pypsa: {
    columns: {
      max_mw: "p_nom",
      min_mw: "p_min_pu [share]",
      availability: "p_max_pu",
      weight: "sign",
      available: "active",
      fuel: "carrier",
      quadratic_cost: "marginal_cost_quadratic",
      no_load_cost: "stand_by_cost",
      min_up: "min_up_time",
      min_down: "min_down_time",
      periods_on_before: "up_time_before",
      periods_off_before: "down_time_before",
    },
    defaults: { marginal_cost: 0, committable: 0, periods_on_before: 1 },
    ignore: (
      "weight control type efficiency capital_cost build_year lifetime p_nom_opt p_nom_min p_nom_max p_nom_mod " +
      "q_set"
    ).split(" "),
    // PyPSA leaves the first period free of ramp limits, which a market cannot.
    unmodelled: (
      "p_nom_extendable p_set e_sum_min e_sum_max ramp_limit_up ramp_limit_down ramp_limit_start_up " +
      "ramp_limit_shut_down"
    ).split(" "),
  },
  cumulative: { cumulative: true },
  plain: {},
};

/** The headings by which a bundled layout is recognised. */
const SIGNATURES: Readonly<Record<string, readonly string[]>> = {
  omie: ["Tipo Oferta", OMIE_CURVE],
  jepx: ["売入札量累積(MW)", "買入札量累積(MW)", "商品コード"],
  aemo: ["DUID", "PRICEBAND1", "BANDAVAIL1"],
  pypsa: ["p_nom"],
};

export const LAYOUT_NAMES: readonly string[] = Object.keys(BUNDLED);

/** A bundled layout by its name, or a user's own. */
export function layoutFrom(given: string | Layout): Layout {
  if (typeof given !== "string") return checkLayout(given);
  const name = given.toLowerCase();
  if (LAYOUT_NAMES.includes(name)) return { name, ...BUNDLED[name] };
  const reason = `${quote(given)} is not one of ${LAYOUT_NAMES.join(", ")}, nor a path such as ./mine.json${didYouMean(given, LAYOUT_NAMES)}`;
  throw new InputError(reason, { field: "layout" });
}

export function recogniseLayout(names: readonly string[]): Layout | undefined {
  const fits = (headings: readonly string[]): boolean =>
    headings.every((heading) => positionsNamed(names, heading).length > 0);
  const name = Object.keys(SIGNATURES).find((candidate) => fits(SIGNATURES[candidate]));
  return name === undefined ? undefined : layoutFrom(name);
}

/** The headings that a file may have under this layout, or else under any that is recognised. */
export function expectedHeadings(layout: Layout | undefined): string[] {
  return layout ? Object.values(layout.columns ?? {}).flat() : Object.values(SIGNATURES).flat();
}

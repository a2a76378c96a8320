import { nameKey } from "../../../core/wording.js";
import type { ReserveInput, ReserveOfferInput, ReserveProductInput } from "../../../market/model/input.js";
import { PLAIN_RESERVE } from "../../../market/model/reserves.js";
import type { Network } from "../../../network/network.js";
import type { Row } from "../../text/row.js";
import type { DaySeries } from "./series.js";

export const RESERVE_COLUMNS: readonly string[] = [
  ...["Reserve Product", "Timeframe (sec)", "Requirement (MW)"],
  ...["Eligible Regions", "Eligible Device SubCategories"],
];

/** By the start of its name in the file: our product, and its penalty as Egret's share of the cost of lost load. */
const PRODUCTS: readonly (readonly [start: string, product: string, share: number])[] = [
  ["spinup", PLAIN_RESERVE, 0.2],
  ["regup", "regulation_up", 0.25],
  ["regdown", "regulation_down", 0.25],
  ["flexup", "flexible_ramp_up", 0.11],
  ["flexdown", "flexible_ramp_down", 0.11],
];

interface Requirement {
  readonly row: Row;
  readonly product: string;
  readonly share: number;
  readonly minutes: number;
}

/** The rows of reserves.csv. Each is a zone of its own, so none serves another. */
export class Reserves {
  readonly rows: readonly Row[];
  /** The names of those that are no known product. */
  readonly unknown: string[] = [];
  private readonly requirements: readonly Requirement[];
  private readonly areas: ReadonlyMap<number, number>;

  constructor(rows: readonly Row[], { buses }: Network) {
    this.areas = new Map(buses.map(({ id, area }) => [id, area]));
    this.requirements = rows.flatMap((row) => {
      const name = row.text("Reserve Product");
      const known = PRODUCTS.find(([start]) => nameKey(name).startsWith(start));
      if (!known) this.unknown.push(name);
      const minutes = row.number("Timeframe (sec)") / 60;
      return known ? [{ row, product: known[1], share: known[2], minutes }] : [];
    });
    this.rows = this.requirements.map(({ row }) => row);
  }

  /** Where no load may be lost, at a cost of Infinity, no reserve may fall short either. */
  zones(plants: readonly Row[], series: DaySeries, lostLoad: number): ReserveInput[] {
    return this.requirements.map(({ row, product, share }) => {
      const name = row.text("Reserve Product");
      const requirementMw = series.find("Reserve", name, "Requirement") ?? row.number("Requirement (MW)");
      const units = plants.filter((plant) => this.serves(plant, row)).map((plant) => plant.text("GEN UID"));
      return { name, product, requirementMw, penalty: share * lostLoad, units };
    });
  }

  /** The offers hold the file's response times, so the products have none of their own. */
  products(): ReserveProductInput[] {
    const names = new Set(this.requirements.map(({ product }) => product));
    return [...names].map((name) => ({ name, responseMinutes: Infinity }));
  }

  /** By product: what a plant can ramp within its time. */
  offersOf(plant: Row): Record<string, ReserveOfferInput & { readonly maxMw: number }> {
    const offers: Record<string, { maxMw: number }> = {};
    for (const { row, product, minutes } of this.requirements) {
      if (!this.serves(plant, row)) continue;
      const maxMw = minutes * plant.number("Ramp Rate MW/Min");
      offers[product] = { maxMw: Math.min(maxMw, offers[product]?.maxMw ?? Infinity) };
    }
    return offers;
  }

  private serves(plant: Row, zone: Row): boolean {
    return (
      listOf(zone, "Eligible Regions").includes(String(this.areas.get(plant.number("Bus ID")))) &&
      listOf(zone, "Eligible Device SubCategories").includes(nameKey(plant.text("Category")))
    );
  }
}

/** A cell such as "(Gas CT,Coal)". */
function listOf(row: Row, column: string): string[] {
  return row.text(column).split(",").map(nameKey);
}

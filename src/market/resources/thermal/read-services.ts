import { Fields } from "../../../core/fields.js";
import type { UnitInputByPeriod } from "../../model/input.js";
import type { RegulationBand, ReserveProduct, Series, Unit } from "../../model/market.js";
import { PLAIN_RESERVE } from "../../model/reserves.js";
import { type ReadingContext, readReserveOffers } from "../shared/reserve-offers.js";

/** Validates a unit's reserve offers and its band for regulation. */
export function readServices(
  input: UnitInputByPeriod,
  fields: Fields<UnitInputByPeriod>,
  unit: Unit,
  context: ReadingContext,
): Pick<Unit, "reserveOffers" | "regulation"> {
  const regulation = input.regulation === undefined ? undefined : readBand(input.regulation, fields, unit);
  if (input.reserveOffers === undefined) return regulation ? { regulation } : {};
  const reachMw = ({ state, responseMinutes }: ReserveProduct): Series | undefined => {
    const rampMw = responseMinutes < Infinity ? (unit.rampUpMw * responseMinutes) / 60 : Infinity;
    return state === "offline"
      ? unit.maxMw.map((mw, t) => Math.max(0, Math.min(mw, unit.minMw[t] + rampMw)))
      : undefined;
  };
  const reserveOffers = readReserveOffers(
    input.reserveOffers,
    fields.pathOf("reserveOffers"),
    context,
    reachMw,
  );
  if (Object.keys(reserveOffers).length === 0) return regulation ? { regulation } : {};
  if (Object.hasOwn(reserveOffers, PLAIN_RESERVE))
    fields.fail(`reserveOffers.${PLAIN_RESERVE}`, "needs no offer from a unit: limit it with maxReserveMw");
  if (unit.weight !== 1 || unit.virtual)
    fields.fail("reserveOffers", "are only for a seller of weight 1 that is not virtual");
  if (unit.offRange || unit.maxMw.includes(Infinity))
    fields.fail("reserveOffers", "need a unit with a finite maxMw");
  return { reserveOffers, ...(regulation && { regulation }) };
}

function readBand(
  input: NonNullable<UnitInputByPeriod["regulation"]>,
  owner: Fields<UnitInputByPeriod>,
  unit: Unit,
): RegulationBand {
  const fields = new Fields(input, owner.pathOf("regulation"), ["minMw", "maxMw", "cost"]);
  const periods = unit.minMw.length;
  const minMw = fields.series("minMw", periods, -Infinity, { infinite: true });
  const maxMw = fields.series("maxMw", periods, Infinity, { infinite: true });
  const crossed = minMw.findIndex((mw, t) => mw > maxMw[t]);
  if (crossed >= 0)
    fields.fail("minMw", `${minMw[crossed]} MW is above the band's maximum of ${maxMw[crossed]} MW`);
  return { minMw, maxMw, cost: fields.series("cost", periods, 0, { least: 0 }) };
}

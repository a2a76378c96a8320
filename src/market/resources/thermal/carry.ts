import type { Market } from "../../model/market.js";
import type { PricedMarket } from "../../model/result.js";

/** Each unit with its state and output after so many periods as its initial ones. */
export function carryUnits(
  opened: Market,
  cleared: Market,
  result: PricedMarket,
  periods: number,
): Pick<Market, "units"> {
  const units = opened.units.map((unit, k) => {
    const { on, outputMw } = result.units[k];
    let { initial } = cleared.units[k];
    for (let t = 0; t < periods; t++) {
      const isOn = on[t] === 1;
      initial = { on: isOn, periods: isOn === initial.on ? initial.periods + 1 : 1, outputMw: outputMw[t] };
    }
    return { ...unit, initial };
  });
  return { units };
}

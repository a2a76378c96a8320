import { sumOf } from "../../../core/sum.js";
import { megawatts } from "../../../core/wording.js";
import type { Model } from "../../../solver/model.js";
import type { Findings } from "../../model/findings.js";
import type { Market, Range, Store } from "../../model/market.js";
import type { Link } from "../../model/move.js";
import { busNameAt, type Setting } from "../../model/problem.js";
import type {
  Audit,
  Fixings,
  Position,
  Resource,
  ResourceCost,
  ResourceSchedule,
  ResourceTerms,
  Supply,
} from "../../model/resource.js";
import type { Account, PricedMarket, ResourceLists } from "../../model/result.js";
import { TOUCH_MW } from "../../model/tolerances.js";
import { auditStore } from "../../verify/store.js";
import {
  type Award,
  awardCost,
  awardsOf,
  awardSupplies,
  freeAwards,
  listAwards,
  listZones,
} from "../shared/reserve-offers.js";
import { ResourceRows } from "../shared/rows.js";
import { addStore, choicesOf, levelFactors, levelRange, storeFixings, withDirections } from "./rows.js";

/** A `Store`: a battery, or a pumped-storage plant. */
export class StorageResource implements Resource {
  readonly name: string;
  readonly supplies: readonly Supply[];
  readonly choices: readonly string[];
  readonly fixings: Fixings;
  readonly isQuadratic: boolean = false;
  readonly isLazy: boolean;
  private readonly store: Store;
  private readonly awards: readonly Award[];
  private readonly setting: Setting;

  constructor(store: Store, setting: Setting, awards: readonly Award[] = awardsOf(store, setting)) {
    const place = setting.nodeOf(store.bus);
    this.name = store.name;
    this.supplies = [
      { kind: "energy", place, quantity: "dischargeMw", weight: 1 },
      { kind: "energy", place, quantity: "chargeMw", weight: -1 },
      ...awardSupplies(awards),
    ];
    this.choices = choicesOf(store);
    this.fixings = storeFixings(store, this.choices);
    // Without minimum rates, the direction matters only where burning energy pays.
    this.isLazy = this.choices.length === 1;
    this.store = store;
    this.awards = awards;
    this.setting = setting;
  }

  addTo(model: Model, fixings: Fixings, place: number): ResourceTerms {
    const { store, awards, setting } = this;
    return {
      quantities: addStore(new ResourceRows(model, place), store, awards, fixings, setting.timeline),
      squares: [],
      impliedChoices: this.isLazy ? (schedule) => withDirections(store, schedule) : undefined,
    };
  }

  costOf(schedule: ResourceSchedule): ResourceCost {
    const { store, awards, setting } = this;
    let total = 0;
    schedule.chargeMw.forEach((chargeMw, t) => {
      const hourly = store.chargeCost[t] * chargeMw + store.dischargeCost[t] * schedule.dischargeMw[t];
      total += setting.timeline.perPeriod(hourly) + awardCost(awards, schedule, t);
    });
    return { production: total, startup: 0, shutdown: 0, ramp: 0, total };
  }

  audit(schedule: ResourceSchedule, findings: Findings): Audit {
    return auditStore(this.setting.market, this.store, schedule, findings);
  }

  report(
    schedule: ResourceSchedule,
    account: Account,
    payments: Position<number>,
    lists: ResourceLists,
  ): void {
    const paid = (t: number): number =>
      sumOf(this.choices, (choice) => (payments[choice]?.[t] ?? 0) * schedule[choice][t]) + 0;
    const reserveZones = listZones(this.setting.market, this.store);
    lists.storage.push({
      name: this.name,
      bus: this.store.bus,
      ...busNameAt(this.setting, this.supplies[0].place),
      chargeMw: [...schedule.chargeMw],
      dischargeMw: [...schedule.dischargeMw],
      levelMwh: [...schedule.levelMwh],
      reserveAwards: listAwards(this.awards, schedule),
      ...(reserveZones && { reserveZones }),
      commitmentPrice: this.setting.timeline.series(paid),
      ...account,
    });
  }

  injectionRange(t: number): Range {
    const { outage, maxChargeMw, maxDischargeMw } = this.store;
    return outage[t] ? { minMw: 0, maxMw: 0 } : { minMw: -maxChargeMw[t], maxMw: maxDischargeMw[t] };
  }

  offerPrices(): number[] {
    return [];
  }

  identity(): string {
    return JSON.stringify({ ...this.store, name: "", bus: this.supplies[0].place });
  }

  withoutCosts(): Resource {
    const none = this.setting.timeline.series(() => 0);
    const store = { ...this.store, chargeCost: none, dischargeCost: none };
    return new StorageResource(store, this.setting, freeAwards(this.awards));
  }

  /** Follows the levels that it can reach at its full rates. */
  fault(): string | undefined {
    const { store, setting } = this;
    let [lowest, highest] = [store.initialLevelMwh, store.initialLevelMwh];
    for (let t = 0; t < setting.timeline.periods; t++) {
      const { kept, stored, drawn } = levelFactors(store, setting.timeline, t);
      const { minMw, maxMw } = this.injectionRange(t);
      const [least, most] = levelRange(store, t);
      [lowest, highest] = [kept * lowest - drawn * maxMw, kept * highest - stored * minMw];
      const missed = (limit: number, usual: number, reach: string): string =>
        `${store.name} cannot meet its ${limit === usual ? `level limit in period ${t + 1}` : "end target"} of ` +
        `${megawatts(limit, "MWh")}: at its full rate it holds ${reach} by then.`;
      if (highest < least - TOUCH_MW)
        return missed(least, store.minLevelMwh[t], `at most ${megawatts(highest, "MWh")}`);
      if (lowest > most + TOUCH_MW)
        return missed(most, store.maxLevelMwh[t], `at least ${megawatts(lowest, "MWh")}`);
      [lowest, highest] = [Math.max(lowest, least), Math.min(highest, most)];
    }
    return undefined;
  }

  limitsIn(): string[] {
    return ["stored energy"];
  }

  linkOf(): Link {
    return { kind: "stored-energy", label: "the stored energy of", cause: "Its level" };
  }
}

/** Each store with its level after so many periods as its initial one. */
export function carryStorage(
  opened: Market,
  _cleared: Market,
  result: PricedMarket,
  periods: number,
): Partial<Market> {
  const storage = opened.storage?.map((store, k) => ({
    ...store,
    initialLevelMwh: result.storage[k].levelMwh[periods - 1],
  }));
  return storage ? { storage } : {};
}

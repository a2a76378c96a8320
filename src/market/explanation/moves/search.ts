import type { Run } from "../../../core/run.js";
import { binariesOf, type Interval, type ResourceSchedule } from "../../model/resource.js";
import { ACCURACY, CLOSE } from "../../model/tolerances.js";
import { type Margin, marginOfMove, suppliedBy } from "../margins/margins.js";
import type { PricedDispatch, PriceGroup, PriceKey } from "../margins/priced-dispatch.js";
import type { Setters } from "../margins/setters.js";
import { conesOf, coneWithin, sidesOf } from "./cones.js";
import { type OwnForm, OwnProgram } from "../../formulation/own-program.js";
import { type PricedCone, Redispatch } from "./redispatch.js";
import { nudgedSwitches, type Response, responseAt, switchBetween } from "./switches.js";

/** In periods. A store mostly charges within so many of when it discharges. */
const STRETCH = 48;

/** Finds the setters that no plain margin gives, from the resources' own programs. It stops when the run does. */
export async function searchSetters(
  dispatch: PricedDispatch,
  setters: Setters,
  wanted: readonly PriceGroup[],
  run: Run,
): Promise<void> {
  const search = new MoveSearch(dispatch, setters, run);
  const open = (): PriceGroup[] => wanted.filter((group) => setters.isOpen(dispatch.keyOf(group)));
  // Only where a price is at the end of its range does it take a change of commitment that the dispatch does not show.
  const rounds = [(k: number) => search.addShownMoves(k)];
  if (dispatch.isRelaxed) rounds.push((k) => search.addOtherCommitments(k));
  for (const round of rounds) {
    for (const k of dispatch.problem.resources.keys()) {
      if (await run.shouldStop()) return;
      if (search.openPricesOf(k).length > 0) await round(k);
    }
    setters.addMargins(search.margins.splice(0));
    if (open().length === 0) return;
    await search.redispatchNearby(open());
    await search.redispatch(open(), { from: 0, to: Infinity }, round === rounds.at(-1));
    if (open().length === 0) return;
  }
}

/** Whether its schedule's choices say too little of its program's to stand in for them. */
function isTakenWhole({ resource, reshape }: OwnForm): boolean {
  return resource.isLazy === true || reshape !== undefined;
}

class MoveSearch {
  readonly margins: Margin[] = [];
  private readonly cones: PricedCone[] = [];
  /** Identical resources in one state have the same moves. */
  private readonly seen: Set<string> = new Set();

  constructor(
    private readonly dispatch: PricedDispatch,
    private readonly setters: Setters,
    private readonly run: Run,
  ) {}

  openPricesOf(k: number): PriceKey[] {
    const { resources, requirements, timeline } = this.dispatch.problem;
    const own = new Set(resources[k].supplies.map((supply) => requirements.positionOf(supply)));
    return [...own]
      .flatMap((requirement) => timeline.series((period) => ({ requirement, period })))
      .filter((key) => this.setters.isOpen(key));
  }

  /** Over a long horizon one store's cone is as long, so each stretch is first tried with its two neighbours alone. */
  async redispatchNearby(groups: readonly PriceGroup[]): Promise<void> {
    const { periods } = this.dispatch.problem.timeline;
    if (periods <= 3 * STRETCH) return;
    for (let start = 0; start < periods; start += STRETCH) {
      const own = groups.filter(
        (group) => Math.floor(this.dispatch.keyOf(group).period / STRETCH) * STRETCH === start,
      );
      await this.redispatch(own, { from: start - STRETCH, to: start + 2 * STRETCH }, false);
    }
  }

  async redispatch(groups: readonly PriceGroup[], window: Interval, mayLeaveOpen: boolean): Promise<void> {
    const { dispatch, setters, run } = this;
    if (groups.length === 0 || run.stopReason) return;
    const margins = setters.pending.filter(({ supplies }) =>
      supplies.every(({ period }) => period >= window.from && period < window.to),
    );
    const cones = this.cones
      .map((cone) => coneWithin(cone, window))
      .filter(({ variables, supplies }) =>
        variables.some((j) => supplies[j].some((supply) => setters.isOpen(supply))),
      );
    const found = await new Redispatch(dispatch, setters, margins, cones).findSetters(
      groups,
      mayLeaveOpen,
      run,
    );
    for (const setter of found) setters.add(setter);
  }

  /** The moves under a resource's commitment, and those of its shares where it is committed in part. */
  async addShownMoves(k: number): Promise<void> {
    const { schedule, outlooks, mixtures } = this.dispatch;
    const form = this.dispatch.formOf(k);
    const commitment = this.commitmentOf(k);
    if (commitment && this.openPricesOf(k).every(({ period }) => outlooks[k]?.isTiedIn(period) === false))
      return;
    if (mixtures) return this.addMixture(k, mixtures[k] ?? (commitment ? [schedule.resources[k]] : []));
    await this.addProgram(k, commitment && !isTakenWhole(form) ? { ...form, fixings: commitment } : form);
  }

  async addOtherCommitments(k: number): Promise<void> {
    const { dispatch, run } = this;
    const [form, schedule] = [dispatch.formOf(k), dispatch.schedule.resources[k]];
    if (!form.fixings.includes(null) || !this.isFirst("others", k)) return;
    if (!dispatch.mixtures)
      return this.commitmentOf(k) && !isTakenWhole(form) ? this.addProgram(k, form) : undefined;
    const from = await responseAt(dispatch, k, dispatch.mixtures[k]?.[0] ?? schedule, run);
    if (from) this.margins.push(...(await nudgedSwitches(dispatch, k, from, this.openPricesOf(k), run)));
  }

  private async addMixture(k: number, schedules: readonly ResourceSchedule[]): Promise<void> {
    if (!this.isFirst("mixture", k)) return;
    const responses: Response[] = [];
    for (const schedule of schedules) {
      const response = await responseAt(this.dispatch, k, schedule, this.run);
      if (!response) continue;
      this.addCones(k, response.own);
      for (const other of responses)
        this.margins.push(...switchBetween(this.dispatch, k, [other, response], true));
      responses.push(response);
    }
  }

  private async addProgram(k: number, form: OwnForm): Promise<void> {
    const { schedule, accuracy } = this.dispatch;
    const own = await OwnProgram.at(form, schedule.resources[k], accuracy, this.run);
    if (own) this.addCones(k, own);
  }

  /** A variable that is tied to no other is a margin as it stands, or none. */
  private addCones(resource: number, own: OwnProgram): void {
    const { dispatch } = this;
    const losses = own.lossesAt(dispatch.paid[resource]);
    const supplies = own.effects.map(({ changes }) => suppliedBy(dispatch, resource, changes));
    for (const cone of conesOf(own)) {
      const [first] = cone.variables;
      const prices = cone.variables.flatMap((j) =>
        supplies[j].map((each) => Math.abs(dispatch.priceOf(each))),
      );
      if (cone.variables.length > 1) {
        // The linear program would spend any slack on a smaller move, so it has none unless the prices are rough.
        const largest = prices.reduce((most, price) => Math.max(most, price), 0);
        const slack = dispatch.accuracy === ACCURACY.rough ? dispatch.accuracy.price * (1 + largest) : 0;
        this.cones.push({ ...cone, resource, losses, supplies, slack });
      } else if (losses[first] === 0 && supplies[first].some((supply) => this.setters.isOpen(supply))) {
        const sides = sidesOf(cone);
        if (sides.length === 0) continue;
        const direction = new Map([[first, sides[0]]]);
        this.margins.push(marginOfMove(dispatch, resource, own.moveAlong(direction, [], sides.length > 1)));
      }
    }
  }

  /** Its binaries, if all are whole. */
  private commitmentOf(k: number): boolean[] | undefined {
    const shares = binariesOf(this.dispatch.problem.resources[k], this.dispatch.schedule.resources[k]);
    const isWhole = shares.every((share) => Math.abs(share - Math.round(share)) <= CLOSE);
    return isWhole ? shares.map((share) => share > 0.5) : undefined;
  }

  private isFirst(step: string, k: number): boolean {
    const { problem, schedule } = this.dispatch;
    const key = `${step} ${problem.resources[k].identity()} ${JSON.stringify(schedule.resources[k])}`;
    return this.seen.size < this.seen.add(key).size;
  }
}

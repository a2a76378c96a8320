import type { Position, Resource, Response } from "../model/resource.js";

/** The schedule that earns a resource most at given prices, over all that its own limits allow. */
export function bestResponse(resource: Resource, prices: Position<number>): Response | Promise<Response> {
  return (
    resource.bestResponse?.(prices) ??
    import("./self-schedule.js").then(({ solveSelfSchedule }) => solveSelfSchedule(resource, prices))
  );
}

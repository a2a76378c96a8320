import { RADIANS_PER_DEGREE, type Grid } from "../../network/grid.js";
import type { OperatingPoint } from "../solution/operating-point.js";

/** The voltages and outputs that the network's file holds. A voltage that is not above 0 is taken as 1 per unit. */
export function storedPoint(grid: Grid): OperatingPoint {
  const { network, baseMva } = grid;
  const buses = grid.buses.map(({ row }) => network.buses[row]);
  const generators = grid.generators.map(({ row }) => network.generators[row]);
  const dcLines = grid.dcLines.map(({ row }) => network.dcLines[row]);
  const perUnit = (values: number[]): Float64Array =>
    new Float64Array(values).map((value) => value / baseMva);
  return {
    vm: new Float64Array(buses.map(({ vm }) => (vm > 0 ? vm : 1))),
    va: new Float64Array(buses.map(({ vaDeg }) => vaDeg * RADIANS_PER_DEGREE)),
    pg: perUnit(generators.map(({ pMw }) => pMw)),
    qg: perUnit(generators.map(({ qMvar }) => qMvar)),
    dcP: perUnit(dcLines.map(({ pMw }) => pMw)),
    dcQFrom: perUnit(dcLines.map(({ fromEnd }) => fromEnd.qMvar)),
    dcQTo: perUnit(dcLines.map(({ toEnd }) => toEnd.qMvar)),
  };
}

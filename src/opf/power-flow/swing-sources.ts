import { toGrid } from "../../network/grid.js";
import type { Generator, Network } from "../../network/network.js";

const NO_OUTPUT = {
  pMw: 0,
  qMvar: 0,
  pMinMw: 0,
  pMaxMw: 0,
  qMinMvar: 0,
  qMaxMvar: 0,
  startupCost: 0,
  shutdownCost: 0,
};

/**
 * Under PSS/E's rules a swing bus holds its own voltage and balances its island, even where the file gives it no
 * generator. This adds one, after the network's own, to each island whose swing buses have none.
 */
export function withSwingSources(network: Network): Network {
  if (network.powerFlowRules !== "psse") return network;
  const { buses, generators, islands, islandOf, baseMva } = toGrid(network);
  const isSwing = (bus: number): boolean => network.buses[buses[bus].row].type === "reference";
  const balanced = new Set(generators.filter(({ bus }) => isSwing(bus)).map(({ bus }) => islandOf[bus]));
  const sources = islands
    .filter(({ reference }, k) => isSwing(reference) && !balanced.has(k))
    .map(({ reference }): Generator => {
      const { id, vm } = network.buses[buses[reference].row];
      return { ...NO_OUTPUT, bus: id, inService: true, vmSetpoint: vm, baseMva };
    });
  return { ...network, generators: [...network.generators, ...sources] };
}

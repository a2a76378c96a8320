/**
 * Reading and writing files, in Node.
 *
 * @module gridcone/node
 */

export { readNetwork, type ReadNetworkOptions } from "./files/read-network.js";
export { readMarket, type ReadMarketOptions } from "./files/read-market.js";
export { writeNetwork } from "./files/write-network.js";
export { readPolynomialProblem } from "./files/read-polynomial.js";

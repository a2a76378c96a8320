import type { Branch, Bus, DcLine, Generator, Network } from "../../../network/network.js";
import { type NetworkPart, validateNetwork } from "../../../network/validate.js";
import type { Row } from "../../text/row.js";

export const BUS_COLUMNS: readonly string[] = ["Bus ID", "Bus Type", "MW Load", "MVAR Load", "Area"];
export const BRANCH_COLUMNS: readonly string[] = ["From Bus", "To Bus", "R", "X", "B", "Cont Rating"];
export const DC_COLUMNS: readonly string[] = ["From Bus", "To Bus", "MW Load"];

/** The tables state neither. These are the values of the data set's own MATPOWER case. */
const BASE_MVA = 100;
const VOLTAGE_LIMITS = { vmMin: 0.95, vmMax: 1.05 };

export function networkOf(rows: Readonly<Record<NetworkPart, readonly Row[]>>, folder: string): Network {
  const network: Network = {
    name: "RTS-GMLC",
    baseMva: BASE_MVA,
    buses: rows.buses.map(busOf),
    generators: rows.generators.map(generatorOf),
    branches: rows.branches.map(branchOf),
    dcLines: rows.dcLines.map(dcLineOf),
    warnings: [],
  };
  return validateNetwork(network, (field, part, index) =>
    part && index !== undefined ? rows[part][index].place(field) : { file: folder, field },
  );
}

function busOf(row: Row): Bus {
  const type = row.optionalChoice("Bus Type", ["pq", "pv", "ref"]) ?? "pq";
  return {
    id: row.number("Bus ID"),
    name: row.optionalText("Bus Name"),
    type: type === "ref" ? "reference" : type,
    loadMw: row.number("MW Load"),
    loadMvar: row.number("MVAR Load"),
    shuntMw: row.optionalNumber("MW Shunt G") ?? 0,
    shuntMvar: row.optionalNumber("MVAR Shunt B") ?? 0,
    vm: row.optionalNumber("V Mag") ?? 1,
    vaDeg: row.optionalNumber("V Angle") ?? 0,
    ...VOLTAGE_LIMITS,
    baseKv: row.optionalNumber("BaseKV") ?? 0,
    area: row.number("Area"),
    zone: row.optionalNumber("Zone") ?? 1,
    latitude: row.optionalNumber("lat"),
    longitude: row.optionalNumber("lng"),
  };
}

function generatorOf(row: Row): Generator {
  return {
    bus: row.number("Bus ID"),
    name: row.text("GEN UID"),
    inService: true,
    pMw: row.number("MW Inj"),
    qMvar: row.optionalNumber("MVAR Inj") ?? 0,
    pMinMw: row.number("PMin MW"),
    pMaxMw: row.number("PMax MW"),
    qMinMvar: row.number("QMin MVAR"),
    qMaxMvar: row.number("QMax MVAR"),
    vmSetpoint: row.optionalNumber("V Setpoint p.u.") ?? 1,
    baseMva: BASE_MVA,
    startupCost: 0,
    shutdownCost: 0,
  };
}

function branchOf(row: Row): Branch {
  // The long-term and the short-term emergency rating.
  const [RATE_B, RATE_C] = [row.optionalNumber("LTE Rating"), row.optionalNumber("STE Rating")];
  return {
    from: row.number("From Bus"),
    to: row.number("To Bus"),
    name: row.optionalText("UID"),
    inService: true,
    resistance: row.number("R"),
    reactance: row.number("X"),
    charging: row.number("B"),
    tap: row.optionalNumber("Tr Ratio") || 1,
    shiftDeg: 0,
    ratingMva: row.number("Cont Rating") || Infinity,
    angleMinDeg: -Infinity,
    angleMaxDeg: Infinity,
    ...((RATE_B || RATE_C) && { extras: { ...(RATE_B && { RATE_B }), ...(RATE_C && { RATE_C }) } }),
  };
}

function dcLineOf(row: Row): DcLine {
  const limitMw = Math.abs(row.number("MW Load"));
  const end = { qMvar: 0, qMinMvar: 0, qMaxMvar: 0, vmSetpoint: 1 };
  return {
    from: row.number("From Bus"),
    to: row.number("To Bus"),
    name: row.optionalText("UID"),
    inService: true,
    pMw: 0,
    pMinMw: -limitMw,
    pMaxMw: limitMw,
    lossMw: 0,
    lossFraction: 0,
    fromEnd: end,
    toEnd: end,
  };
}

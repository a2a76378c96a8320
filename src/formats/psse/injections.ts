import { BUS_TYPES } from "../../network/network.js";
import type { Assembly } from "./assembly.js";

export function addBuses(assembly: Assembly): void {
  for (const line of assembly.lines("bus")) {
    const record = assembly.record(line, "bus");
    const name = record.text("NAME");
    const bus = {
      id: record.number("I"),
      type: BUS_TYPES[record.code("IDE", 1, 1, 4) - 1],
      loadMw: record.number("PL", 0),
      loadMvar: record.number("QL", 0),
      shuntMw: record.number("GL", 0),
      shuntMvar: record.number("BL", 0),
      area: record.number("AREA", 1),
      vm: record.number("VM", 1),
      vaDeg: record.number("VA", 0),
      baseKv: record.number("BASKV", 0),
      zone: record.number("ZONE", 1),
      vmMax: record.number("NVHI", 1.1),
      vmMin: record.number("NVLO", 0.9),
      ...(name !== "" && { name }),
    };
    assembly.addBus(bus, line);
    assembly.note("Buses without voltage limits are given 0.9 to 1.1 per unit", record.text("NVHI") === "");
  }
}

/** P = PL + IP·V + YP·V² and Q = QL + IQ·V − YQ·V², at the voltage V that the file gives the bus. */
export function addLoads(assembly: Assembly): void {
  for (const line of assembly.lines("load")) {
    const record = assembly.record(line, "load");
    const bus = assembly.bus(record, "I");
    if (!record.isOn("STATUS")) continue;
    const [pl, ql, ip, iq, yp, yq] = ["PL", "QL", "IP", "IQ", "YP", "YQ"].map((field) =>
      record.number(field, 0),
    );
    const embedded = record.code("DGENF", 0, 0, 1);
    bus.loadMw += pl + ip * bus.vm + yp * bus.vm ** 2 - embedded * record.number("DGENP", 0);
    bus.loadMvar += ql + iq * bus.vm - yq * bus.vm ** 2 - embedded * record.number("DGENQ", 0);
    assembly.note(
      "Loads that vary with voltage are held at their value for the file's voltage",
      [ip, iq, yp, yq].some(Boolean),
    );
  }
}

export function addShunts(assembly: Assembly): void {
  for (const line of assembly.lines("fixed shunt")) {
    const record = assembly.record(line, "fixedShunt");
    const bus = assembly.bus(record, "I");
    if (record.isOn("STATUS")) assembly.addShunt(bus, record.number("GL", 0), record.number("BL", 0));
  }
  for (const line of assembly.lines("switched shunt")) {
    let record = assembly.record(line, "switchedShunt");
    // A file that does not give its version may be of 29, where a name stands in the place of RMPCT.
    if (assembly.raw.version === 30 && /^(?:[^,'"]*,){5}\s*['"]/.test(line.text))
      record = assembly.record(line, "switchedShunt", 29);
    const bus = assembly.bus(record, "I");
    if (!record.isOn("STAT")) continue;
    assembly.addShunt(bus, 0, record.number("BINIT", 0));
    assembly.note("Switched shunts are held at their initial value", record.number("MODSW", 1) !== 0);
  }
}

export function addGenerators(assembly: Assembly): void {
  for (const line of assembly.lines("generator")) {
    const record = assembly.record(line, "generator");
    const bus = assembly.bus(record, "I");
    const inService = record.isOn("STAT");
    const regulated = assembly.findBus(record, "IREG") ?? bus;
    const percent = record.number("RMPCT", 100);
    assembly.sources.generators.push(line);
    assembly.generators.push({
      bus: bus.id,
      name: `${bus.id}_${record.text("ID") || "1"}`,
      inService,
      pMw: record.number("PG", 0),
      qMvar: record.number("QG", 0),
      pMinMw: record.number("PB", -9999),
      pMaxMw: record.number("PT", 9999),
      qMinMvar: record.number("QB", -9999),
      qMaxMvar: record.number("QT", 9999),
      vmSetpoint: record.number("VS", 1),
      ...(regulated !== bus && { regulatedBus: regulated.id }),
      ...(percent > 0 && percent !== 100 && { regulationPercent: percent }),
      baseMva: record.number("MBASE", assembly.baseMva),
      startupCost: 0,
      shutdownCost: 0,
    });
    if (!inService) continue;
    assembly.note(
      "Generators that regulate a bus that is not in the file hold their own bus at that set point",
      ![0, regulated.id].includes(Math.abs(record.number("IREG", 0))),
    );
    assembly.note(
      "Step-up transformers within generator records are not modelled",
      record.number("XT", 0) !== 0,
    );
    assembly.note(
      "Generators whose power factor sets their reactive limits keep QT and QB",
      record.number("WMOD", 0) > 1,
    );
    assembly.note("Generators in service at a load bus are kept in service", bus.type === "pq");
  }
}

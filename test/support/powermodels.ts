/** A network as MATPOWER has it, and below as PowerModels.jl has it: in per unit of 50 MVA and in radians. */
export const MATPOWER_TWIN = `mpc.name = 'twin'; mpc.version = '2'; mpc.baseMVA = 50;
mpc.bus = [1 3 0 0 0 0 1 1.02 0 110 1 1.1 0.9; 2 2 0 0 1 4 1 1 -9 110 1 1.1 0.9; 10 1 90 30 0 0 2 1 0 110 3 1.05 0.95];
mpc.gen = [1 0 0 Inf -Inf 1.02 100 1 200 0; 2 40 5 50 -50 1.01 100 1 80 10];
mpc.branch = [1 2 0.01 0.1 0.02 0 0 0 0 0 1 -360 360; 1 10 0.02 0.12 0 60 70 80 0.98 4.5 1 -45 45; 2 10 0.01 0.08 0 0 0 0 0 0 0 0 0];
mpc.gencost = [2 0 0 3 0.01 20 7 0; 1 150 0 2 10 300 80 2750];
mpc.dcline = [1 10 1 10 8.5 -2 3 1.02 1 5 25 -20 10 -10 15 1 0.05];
mpc.bus_name = {'Åby'; 'b'; 'c'};`;

const bus = { area: 1, zone: 1, base_kv: 110, vm: 1, va: 0, vmin: 0.9, vmax: 1.1 };
const gen = { mbase: 100, gen_status: 1, shutdown: 0 };
const line = { br_status: 1, tap: 1, shift: 0, g_fr: 0, g_to: 0, b_fr: 0, b_to: 0, transformer: false };

export const POWERMODELS = {
  name: "twin",
  source_type: "matpower",
  per_unit: true,
  baseMVA: 50,
  bus: {
    10: { ...bus, index: 10, bus_i: 10, name: "c", bus_type: 1, area: 2, zone: 3, vmin: 0.95, vmax: 1.05 },
    1: { ...bus, index: 1, bus_i: 1, name: "Åby", bus_type: 3, vm: 1.02 },
    2: { ...bus, index: 2, bus_i: 2, name: "b", bus_type: 2, va: -Math.PI / 20 },
  },
  load: {
    1: { load_bus: 10, pd: 1.1, qd: 0.6, status: 1 },
    2: { load_bus: 10, pd: 0.7, qd: 0, status: 1 },
    3: { load_bus: 2, pd: 9, qd: 9, status: 0 },
  },
  shunt: { 1: { shunt_bus: 2, gs: 0.02, bs: 0.08, status: 1 } },
  gen: {
    1: {
      ...gen,
      gen_bus: 1,
      pg: 0,
      qg: 0,
      qmin: null,
      qmax: null,
      vg: 1.02,
      pmin: 0,
      pmax: 4,
      startup: 0,
      model: 2,
      ncost: 3,
      cost: [25, 1000, 7],
    },
    2: {
      ...gen,
      gen_bus: 2,
      pg: 0.8,
      qg: 0.1,
      qmin: -1,
      qmax: 1,
      vg: 1.01,
      pmin: 0.2,
      pmax: 1.6,
      startup: 150,
      model: 1,
      ncost: 2,
      cost: [0.2, 300, 1.6, 2750],
    },
  },
  branch: {
    1: { ...line, f_bus: 1, t_bus: 2, br_r: 0.01, br_x: 0.1, b_fr: 0.01, b_to: 0.01 },
    2: {
      ...line,
      f_bus: 1,
      t_bus: 10,
      br_r: 0.02,
      br_x: 0.12,
      rate_a: 1.2,
      rate_b: 1.4,
      rate_c: 1.6,
      tap: 0.98,
      shift: Math.PI / 40,
      angmin: -Math.PI / 4,
      angmax: Math.PI / 4,
    },
    3: { ...line, f_bus: 2, t_bus: 10, br_r: 0.01, br_x: 0.08, br_status: 0, angmin: 0, angmax: 0 },
  },
  dcline: {
    1: {
      f_bus: 1,
      t_bus: 10,
      br_status: 1,
      pf: 0.2,
      pt: -0.17,
      qf: 0.04,
      qt: -0.06,
      vf: 1.02,
      vt: 1,
      loss0: 0.02,
      loss1: 0.05,
      pminf: 0.1,
      pmaxf: 0.6,
      pmint: -0.455,
      pmaxt: -0.075,
      qminf: -0.2,
      qmaxf: 0.4,
      qmint: -0.3,
      qmaxt: 0.2,
    },
  },
  storage: {},
  switch: {},
};

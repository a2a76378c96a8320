import { type Term, Vocabulary } from "../../columns/vocabulary.js";

const NUMBER: Term = { quantities: [] };
/** A share is of the unit's capacity. */
const POWER = ["power", "share"] as const;
const RAMP = ["ramp", "power", "share", "shareRamp"] as const;
const VOLUME = ["power", "energy"] as const;

/** Every table with periods has these. */
export const TIME_TERMS: Readonly<Record<string, Term>> = {
  period: {
    synonyms:
      "hour hr he hour_ending hour_beginning time t timestep time_step timestamp datetime snapshot snapshots interval " +
      "interval_start interval_end interval_datetime settlement_period trading_period trading_interval mtu " +
      "period_id utc_timestamp datetime_utc time_utc start_time delivery_start",
  },
  date: { synonyms: "day delivery_date delivery_day trading_date trade_date settlement_date operating_day" },
};

export const BUS_TERM: Term = {
  synonyms: "zone region area node bus_id bus_name bus_number gen_bus region_id bidding_zone price_zone",
};

export const SIDE_TERM: Term = {
  synonyms: "direction buy_sell sell_buy bid_offer offer_bid order_side purpose",
};

export const NAME_SYNONYMS =
  "id unit unit_name unit_id resource resource_name asset asset_id asset_name masked_asset_id duid";

/** The columns of the first release, which are the fields of `UnitInput` in snake case. */
const FIRST_TERMS: Readonly<Record<string, Term>> = {
  name: {
    synonyms:
      `${NAME_SYNONYMS} generator generator_name generator_id gen gen_name gen_id gen_uid plant plant_name ` +
      "power_plant station bidder participant offer_id bid_id order_id",
  },
  count: { ...NUMBER, synonyms: "number_of_units num_units n_units" },
  side: { synonyms: `${SIDE_TERM.synonyms} type offer_type bid_type order_type` },
  weight: NUMBER,
  bus: BUS_TERM,
  min_mw: {
    quantities: POWER,
    synonyms:
      "min minimum p_min pg_min min_power min_output min_gen min_generation min_capacity min_load minimum_output " +
      "minimum_power minimum_load min_stable_level min_stable_generation power_output_minimum eco_min economic_minimum",
  },
  max_mw: {
    quantities: VOLUME,
    isNamedByUnit: true,
    synonyms:
      "max maximum p_max pg_max p_nom capacity cap max_power max_output max_gen max_generation max_capacity " +
      "maximum_output maximum_power maximum_capacity nameplate nameplate_capacity installed_capacity " +
      "available_capacity net_capacity rated_power power_output_maximum eco_max economic_maximum max_avail " +
      "quantity qty volume power energy size offer_quantity bid_quantity",
  },
  marginal_cost: {
    quantities: ["price"],
    isNamedByUnit: true,
    synonyms:
      "price cost mc srmc c_var var_cost variable_cost variable_costs marginal_costs linear_cost energy_cost " +
      "incremental_cost production_cost generation_cost offer offer_price bid bid_price c1",
  },
  quadratic_cost: { ...NUMBER, synonyms: "c2 quad_cost marginal_cost_quadratic" },
  no_load_cost: { quantities: ["moneyPerHour", "money"], synonyms: "no_load c0 stand_by_cost" },
  startup_cost: { quantities: ["money"], synonyms: "start_cost startup startup_costs su_cost c_su c_start" },
  shutdown_cost: { quantities: ["money"], synonyms: "stop_cost shutdown shutdown_costs sd_cost c_sd" },
  ramp_cost: NUMBER,
  previous_mw: {
    quantities: POWER,
    synonyms: "previous p_init p_ini initial_power initial_output power_output_t0",
  },
  ramp_up_mw: { quantities: RAMP, synonyms: "ramp_up ru ramp_up_limit ramp_up_rate" },
  ramp_down_mw: { quantities: RAMP, synonyms: "ramp_down rd ramp_dn ramp_down_limit ramp_down_rate" },
  startup_mw: { quantities: POWER, synonyms: "startup_limit ramp_startup_limit" },
  shutdown_mw: { quantities: POWER, synonyms: "shutdown_limit ramp_shutdown_limit" },
  min_up: {
    quantities: ["time"],
    synonyms: "min_up_time minimum_up_time mut ut up_time min_run_time time_up_minimum",
  },
  min_down: {
    quantities: ["time"],
    synonyms: "min_down_time minimum_down_time mdt down_time time_down_minimum",
  },
  initial_periods: NUMBER,
  min_mvar: { ...NUMBER, synonyms: "q_min" },
  max_mvar: { ...NUMBER, synonyms: "q_max" },
  must_run: {},
  initially_on: { synonyms: "unit_on_t0 u_init u_ini" },
};

export const FIRST_COLUMNS: ReadonlySet<string> = new Set(Object.keys(FIRST_TERMS));

export const OFFER_COLUMNS: Vocabulary = new Vocabulary({
  ...FIRST_TERMS,
  ...TIME_TERMS,
  step: { synonyms: "segment band tranche step_number segment_number band_number" },
  "mw#": {
    quantities: VOLUME,
    synonyms:
      "quantity# qty# q# volume# capacity# band_avail# segment#mw step#mw band#mw block#mw #mw mw_step#",
  },
  "price#": {
    quantities: ["price"],
    synonyms: "p# price_band# segment#price step#price band#price block#price #price price_step#",
  },
  sell_mw: { quantities: VOLUME, synonyms: "sell supply sell_volume sell_quantity" },
  buy_mw: { quantities: VOLUME, synonyms: "buy buy_volume buy_quantity" },
  available: { synonyms: "in_service active" },
  availability: { quantities: ["share"], synonyms: "availability_factor p_max_pu" },
  fixed_mw: { quantities: POWER, synonyms: "fixed_load" },
  loss_factor: { ...NUMBER, synonyms: "mlf" },
  ramp_mw: { quantities: RAMP, synonyms: "ramp ramp_rate ramp_limit" },
  committable: {},
  periods_on_before: NUMBER,
  periods_off_before: NUMBER,
  fast_start: {},
  virtual: {},
  fuel: { synonyms: "fuel_type carrier" },
});

export const SIDE_WORDS = {
  sell: "sell s seller sale sales offer ask supply generator generation".split(" "),
  buy: "buy b buyer purchase purchases bid demand load".split(" "),
} as const;

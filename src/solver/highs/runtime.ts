import type { Highs, Model as HighsModel, ModelData } from "highs";
import { transpose } from "../../linalg/sparse.js";
import type { ConicProgram } from "../program.js";

export type HighsOptions = Readonly<Record<string, number | string | boolean>>;

let loading: Promise<Runtime> | undefined;

/** HiGHS takes a while to compile, so it loads on first use and stays, until it crashes. */
export function loadHighs(): Promise<Runtime> {
  // The package's declarations describe CommonJS, where the default export is one level further down.
  loading ??= import("highs").then(
    async (module) => new Runtime(await (module.default as unknown as () => Promise<Highs>)()),
  );
  return loading;
}

/**
 * Whether an error is HiGHS giving up. Its heap ends at 2 GB, where the module aborts, or its wrapper finds no
 * room for an argument. A worker receives this function as text.
 */
export function isCrash(error: unknown): boolean {
  return error instanceof WebAssembly.RuntimeError || error instanceof RangeError;
}

/** One instance of HiGHS on this thread. A crash frees nothing, so the next use loads a new one. */
export class Runtime {
  private highs: Highs | undefined;

  constructor(highs: Highs) {
    this.highs = highs;
  }

  /** The result of `work`, or `undefined` if HiGHS crashes in it or has crashed before. */
  attempt<T>(work: (highs: Highs) => T): T | undefined {
    try {
      return this.highs && work(this.highs);
    } catch (error) {
      if (!isCrash(error)) throw error;
      this.highs = loading = undefined;
      return undefined;
    }
  }
}

/** A program of zero and nonnegative rows in HiGHS's terms. It takes no integers beside a quadratic cost. */
export function toModelData(program: ConicProgram, keepIntegers: boolean): ModelData {
  const size = { numCols: program.cost.length, numRows: program.constants.length };
  const rowLower = program.constants.map((constant) => -constant);
  const rowUpper = rowLower.slice();
  for (const { kind, start, size } of program.cones) {
    if (kind === "nonnegative") rowUpper.fill(Infinity, start, start + size);
    else if (kind !== "zero") throw new Error(`HiGHS has no ${kind} cone`);
  }
  const integrality = new Int32Array(size.numCols);
  for (const variable of program.integers) integrality[variable] = 1;
  return {
    ...size,
    offset: program.costConstant,
    colCost: program.cost,
    colLower: program.lower,
    colUpper: program.upper,
    rowLower,
    rowUpper,
    matrix: { format: "csr", ...size, ...program.rows },
    ...(program.quadratic.values.length > 0 && {
      hessian: {
        format: "triangular",
        dimension: size.numCols,
        ...transpose(program.quadratic, size.numCols),
      },
    }),
    ...(keepIntegers && program.integers.length > 0 ? { integrality } : {}),
  };
}

/** A silent model. Its owner disposes of it. */
export function createHighsModel(highs: Highs, data: ModelData, options: HighsOptions): HighsModel {
  const model = highs.createModel();
  try {
    model.options.set({ output_flag: false, ...options });
    model.passModel(data);
    return model;
  } catch (error) {
    model.dispose();
    throw error;
  }
}

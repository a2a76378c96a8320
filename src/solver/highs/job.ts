import type { Highs, ModelData } from "highs";
import type { HighsOptions } from "./runtime.js";

/** One branch and cut, as plain data that can go to another thread. */
export interface Job {
  readonly data: ModelData;
  readonly options: HighsOptions;
  /** In seconds. */
  readonly timeLimit: number;
  /** Values of some variables, which are completed into a first solution. */
  readonly start?: { readonly indices: number[]; readonly values: number[] };
}

/** What has become known. The last news of a job has an `ending`. */
export interface News {
  readonly bound?: number;
  readonly solution?: { readonly x: Float64Array; readonly objective: number };
  /** `target`: a solution at the target cost was found. `crashed`: HiGHS gave up, as it does when its heap is full. */
  readonly ending?: "optimal" | "target" | "stopped" | "infeasible" | "failed" | "crashed";
}

/**
 * HiGHS would complete a partial start itself, by a search with those variables fixed, but its callbacks report
 * that search's bound as if it were the whole problem's. So the completion is a search of its own here, of which
 * only the solutions count, and HiGHS is never given a partial start.
 *
 * A worker receives this function as text, so it may use nothing from outside its own body.
 */
export function runJob(highs: Highs, job: Job, tell: (news: News) => void, isStopped: () => boolean): void {
  /** HiGHS's own limit for completing a start. */
  const COMPLETION_NODES = 500;
  const BOUND_EVERY_MS = 100;
  const { callbackType, modelStatus, solutionStatus } = highs.constants;
  const endings: Record<number, News["ending"]> = {
    [modelStatus.optimal]: "optimal",
    [modelStatus.infeasible]: "infeasible",
    [modelStatus.objectiveTarget]: "target",
    [modelStatus.timeLimit]: "stopped",
    [modelStatus.solutionLimit]: "stopped",
    [modelStatus.interrupted]: "stopped",
  };
  const deadline = performance.now() + 1000 * job.timeLimit;

  /** Returns the last news. */
  function search(data: ModelData, options: HighsOptions, hear: typeof tell, first?: Float64Array): News {
    const model = highs.createModel();
    try {
      const seconds = Math.min(Math.max(0, deadline - performance.now()) / 1000, 1e9);
      model.options.set({ output_flag: false, time_limit: seconds, ...options });
      model.passModel(data);
      if (first) model.setSolution({ colValue: first });
      let toldAt = -Infinity;
      const { modelStatus: status } = model.run({
        [callbackType.mipImprovingSolution](event) {
          const { mip_solution: x, objective_function_value: objective = NaN } = event.data;
          if (x?.length === data.numCols) hear({ solution: { x, objective } });
        },
        [callbackType.mipInterrupt](event) {
          if (isStopped()) event.interrupt();
          if (performance.now() - toldAt < BOUND_EVERY_MS) return;
          toldAt = performance.now();
          hear({ bound: event.data.mip_dual_bound });
        },
      });
      const ending = endings[status] ?? "failed";
      const hasBound = ending !== "failed" && ending !== "infeasible";
      const isSolved = model.info.get("primal_solution_status") === solutionStatus.feasible;
      return {
        ending,
        bound: hasBound ? Number(model.info.get("mip_dual_bound")) : undefined,
        solution: isSolved
          ? { x: model.getSolution().colValue, objective: model.getObjectiveValue() }
          : undefined,
      };
    } finally {
      model.dispose();
    }
  }

  function complete({ indices, values }: NonNullable<Job["start"]>): Float64Array | undefined {
    const [colLower, colUpper] = [Float64Array.from(job.data.colLower), Float64Array.from(job.data.colUpper)];
    indices.forEach((variable, k) => {
      if (colLower[variable] <= values[k] && values[k] <= colUpper[variable])
        colLower[variable] = colUpper[variable] = values[k];
    });
    let best: Float64Array | undefined;
    const options = { ...job.options, mip_max_nodes: COMPLETION_NODES };
    const hear = ({ solution }: News): void => {
      if (solution === undefined) return;
      best = solution.x;
      tell({ solution });
    };
    hear(search({ ...job.data, colLower, colUpper }, options, hear));
    // An integer that is not quite whole would make the start partial again.
    return best?.map((value, variable) => (job.data.integrality?.[variable] ? Math.round(value) : value));
  }

  const first = job.start && complete(job.start);
  if (isStopped() || performance.now() >= deadline) tell({ ending: "stopped" });
  else tell(search(job.data, job.options, tell, first));
}

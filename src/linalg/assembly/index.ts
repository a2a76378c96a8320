// AssemblyScript, compiled to WebAssembly by `npm run build`. ../kernels.ts declares these exports.
export { bindFactor } from "./layout";
export { beginFactor, factorSlice, loadEntries, replacedPivots } from "./factor";
export { substitute } from "./substitute";
export { multiplyAdjoint, adjoint, cholesky, congruenceProducts, orthogonalizeRows } from "./complex";
export { combine, dot, maxNorm, multiplyEntries, multiplyRuns } from "./vector";
export { boost, lorentzStep } from "./lorentz";

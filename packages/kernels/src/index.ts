export {
  changesOf,
  countUp,
  indicesOf,
  intersect,
  invert,
  lookUp,
  maskBetween,
  numberRuns,
  putTexts,
  sumPresent,
  unite,
} from "./columns.js";
export { formatFields, type FixedField, formatLines, type TextRows } from "./decimal.js";
export { groupDistanceSums } from "./distances.js";
export { leadingEigen, symmetricEigen, type Eigenpairs } from "./eigen.js";
export { jensenShannon } from "./jensen-shannon.js";
export { bestPartition, type Partition } from "./kmeans.js";
export { Lattice, pairDistances, reciprocalVectors } from "./lattice.js";
export { Random } from "./random.js";
export { readBigEndian } from "./reals.js";
export { leadingSingular, project, type ColumnMatrix } from "./singular.js";
export { sumGroupDistances, withSurvey, type Survey, type SurveyLayout } from "./survey.js";
export type { Reals } from "./wasm.js";
export { decodeXtc, encodeXtc, type XtcPacking } from "./xtc.js";

export { formatRows, type TextRows } from "./decimal.js";
export { groupDistanceSums } from "./distances.js";
export { leadingEigen, symmetricEigen, type Eigenpairs } from "./eigen.js";
export { dealtDivergences } from "./jensen-shannon.js";
export { Random } from "./random.js";
export { leadingSingular, project, type ColumnMatrix } from "./singular.js";
export { decodeXtc, type XtcPacking } from "./xtc.js";

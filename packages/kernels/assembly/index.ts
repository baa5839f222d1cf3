// The kernels allocate nothing: the wrappers in ../src own all memory from `heapBase()` up.
export { decodeXtc } from "./xtc";
export { addProduct, addProductTransposed, orthonormalize, shiftAndScale } from "./dense";
export { symmetricEigen } from "./eigen";
export { formatRows } from "./decimal";
export { dealtDivergences } from "./jensen-shannon";
export { sumOfDistances } from "./distances";

export function heapBase(): usize {
  return __heap_base;
}

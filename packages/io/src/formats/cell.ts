import type { Box, Warn } from "@enscope/core";

/** Whether a lies along x and b in the xy plane, which is all that lengths and angles can describe. */
function isStandardOrientation(v: Float64Array): boolean {
  return Math.abs(v[1]) + Math.abs(v[2]) + Math.abs(v[5]) < 1e-5 * v[0] && v[4] > 0 && v[8] > 0;
}

/** A box's lengths and angles, for a format that keeps no more. */
export function cellOf(box: Box, format: string, warn: Warn): Float64Array {
  if (!isStandardOrientation(box.vectors)) {
    warn(
      `The box is turned, as after a fit, and ${format} keeps only its lengths and angles. Positions are written as they are, ` +
        "so periodic images of the written file will be wrong. GRO, XYZ and XTC keep the whole box.",
    );
  }
  return box.cell();
}

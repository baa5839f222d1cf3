import { defineTransform, selection, z } from "@enscope/core";
import { boxOf } from "./motion.js";

/** A longer step, as a share of a box vector, might as well have gone the other way. */
const LONGEST_STEP = 0.45;
const TOO_FAR =
  `The frames are too far apart for nojump: an atom moves more than ${LONGEST_STEP} of a box vector in one step, ` +
  "so jumps may be missed. Use more frames.";

/** Removes the jumps across the boundary. Each replica starts again, with its first frame unchanged. */
export const nojump = defineTransform({
  name: "nojump",
  summary: "Removes the jumps of atoms across the boundary, for diffusion and for films",
  options: z.object({
    select: selection().default("all").describe("the atoms that are followed"),
    scheme: z
      .enum(["lattice", "toroidal"])
      .default("lattice")
      .describe("lattice keeps molecules in shape; toroidal is right for diffusion at constant pressure"),
  }),
  cite: [
    "Kulke and Vermaas, J. Chem. Theory Comput. 18, 6161 (2022)",
    "Bullerjahn et al., J. Chem. Theory Comput. 19, 3406 (2023)",
  ],
  ordered: true,
  prepare(system, { select, scheme }) {
    const { indices } = system.select(select);
    const lattice = scheme === "lattice";
    // Of the frame before: on the lattice, the result in fractions; on the torus, the positions as read, and the result less those.
    const previous = new Float64Array(3 * indices.length);
    const offsets = new Float64Array(lattice ? 0 : previous.length);
    const v = new Float64Array(3);
    let started = false;
    return {
      apply(frame) {
        const { xyz, atomCount } = frame;
        const box = boxOf(frame, "nojump");
        let longest = 0;
        for (let i = 0; i < indices.length && indices[i] < atomCount; i++) {
          const atom = 3 * indices[i];
          for (let axis = 0; axis < 3; axis++)
            v[axis] = xyz[atom + axis] - (lattice ? 0 : previous[3 * i + axis]);
          box.toFractions(v);
          for (let axis = 0; axis < 3; axis++) {
            const step = v[axis] - (lattice ? previous[3 * i + axis] : 0);
            const jumps = started ? Math.round(step) : 0;
            longest = Math.max(longest, Math.abs(step - jumps));
            previous[3 * i + axis] = lattice ? v[axis] - jumps : xyz[atom + axis];
            v[axis] = -jumps;
          }
          box.fromFractions(v);
          for (let axis = 0; axis < 3; axis++)
            xyz[atom + axis] += lattice ? v[axis] : (offsets[3 * i + axis] += v[axis]);
        }
        if (started && longest > LONGEST_STEP) system.warn(TOO_FAR);
        started = true;
      },
    };
  },
});

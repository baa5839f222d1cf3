import { defineTransform, selection, z } from "@enscope/core";
import { moveAtom, threeNumbers } from "./motion.js";

/** Adds a vector to the selected atoms. */
export const translate = defineTransform({
  name: "translate",
  summary: "Moves atoms by a fixed vector",
  options: z.object({
    vector: threeNumbers().describe("what is added").meta({ unit: "Å" }),
    select: selection().default("all").describe("the atoms that move"),
  }),
  prepare(system, { vector, select }) {
    const { indices } = system.select(select);
    return {
      apply({ xyz, atomCount }) {
        for (let i = 0; i < indices.length && indices[i] < atomCount; i++) moveAtom(xyz, indices[i], vector);
      },
    };
  },
});

import {
  atomWeights,
  defineTransform,
  selection,
  weightsOption,
  z,
  type Atoms,
  type Frame,
  type Weights,
} from "@enscope/core";
import { boxOf, centerFinder, middleOf, moveAll, threeNumbers, wrapOption } from "./motion.js";

/** For each fractional coordinate s, atan2(Σ w sin 2πs, Σ w cos 2πs) / 2π, taken in [0, 1). */
function circularCenterFinder(atoms: Atoms, given: Weights): (frame: Frame, out: Float64Array) => void {
  const weights = atomWeights(atoms, given);
  return (frame, out) => {
    const box = boxOf(frame, '"periodic"');
    const fractions = frame.positions(atoms);
    box.toFractions(fractions);
    for (let axis = 0; axis < 3; axis++) {
      let sines = 0;
      let cosines = 0;
      for (let i = 0; i < atoms.length; i++) {
        const angle = 2 * Math.PI * fractions[3 * i + axis];
        sines += (weights ? weights[i] : 1) * Math.sin(angle);
        cosines += (weights ? weights[i] : 1) * Math.cos(angle);
      }
      out[axis] = (1 + Math.atan2(sines, cosines) / (2 * Math.PI)) % 1;
    }
    box.fromFractions(out);
  };
}

/** Moves all atoms so that the selection's centre lies on a target. */
export const center = defineTransform({
  name: "center",
  summary: "Moves all atoms so that a selection's centre lies in the middle of the box, or on a point",
  options: z.object({
    select: selection().describe("the atoms whose centre is placed"),
    weights: weightsOption(),
    wrap: wrapOption(),
    to: z
      .union([z.enum(["box", "origin"]), threeNumbers()])
      .optional()
      .describe("box (its middle), origin or a point; by default box, or origin if there is none"),
    axes: z
      .string()
      .refine((text) => /^[xyz]{1,3}$/.test(text), "write some of x, y and z, as in xy.")
      .default("xyz")
      .describe("the components that move, such as z for a membrane"),
    periodic: z
      .boolean()
      .default(false)
      .describe("use the circular mean, for a slab or droplet that lies across the boundary"),
  }),
  cite: ["Bai and Breen, J. Graph. Tools 13(4), 53 (2008)"],
  prepare(system, options) {
    const atoms = system.select(options.select);
    const findCenter = options.periodic
      ? circularCenterFinder(atoms, options.weights)
      : centerFinder(atoms, options);
    const { to = system.requireFrame().box ? "box" : "origin" } = options;
    const moves = [..."xyz"].map((axis) => options.axes.includes(axis));
    const [shift, target] = [new Float64Array(3), Float64Array.from(typeof to === "string" ? [0, 0, 0] : to)];
    return {
      extent: () => atoms.extent,
      apply(frame) {
        findCenter(frame, shift);
        if (to === "box") middleOf(boxOf(frame, '"to: box"'), target);
        for (let axis = 0; axis < 3; axis++) shift[axis] = moves[axis] ? target[axis] - shift[axis] : 0;
        moveAll(frame, shift);
      },
    };
  },
});

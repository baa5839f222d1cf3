import {
  atomWeights,
  centerOf,
  counted,
  defineTransform,
  InputError,
  selection,
  structureReference,
  Superposition,
  weightsOption,
  z,
} from "@enscope/core";
import { moveAll, moveRigidly } from "./motion.js";

const NORMAL_OF_PLANE = { yz: 0, xz: 1, xy: 2 };

/** Replaces the free rotation of a fit by the best one about an axis. */
function turnOnlyAbout(normal: number, direction: Float64Array, motion: Superposition): void {
  const u = (normal + 1) % 3;
  const v = (normal + 2) % 3;
  const s = motion.products;
  motion.setAxisAngle(direction, Math.atan2(s[3 * u + v] - s[3 * v + u], s[3 * u + u] + s[3 * v + v]));
}

/** Moves all atoms rigidly, for the least weighted sum of squared distances between the selection and the reference. */
export const fit = defineTransform({
  name: "fit",
  summary: "Superposes each frame on a reference; the box turns with the atoms",
  options: z.object({
    select: selection().describe("the atoms that are superposed, paired in order with the reference's"),
    reference: structureReference()
      .optional()
      .describe("an ensemble, a frame or a file; by default this ensemble's first frame"),
    referenceSelect: selection().optional().describe("the atoms in the reference; by default as select"),
    weights: weightsOption(),
    rotate: z
      .boolean()
      .default(true)
      .describe("turn as well as move; otherwise only the centres are matched"),
    plane: z
      .enum(["xy", "xz", "yz"])
      .optional()
      .describe("move only within this plane, and turn only about its normal"),
  }),
  cite: ["Kabsch, Acta Cryst. A 32, 922 (1976)"],

  async share(
    system,
    { select, reference, referenceSelect = select, rotate, plane },
    context,
  ): Promise<Float64Array> {
    const structure = reference === undefined ? system : await context.structure(reference);
    const [own, theirs] = [system.select(select), structure.select(referenceSelect)];
    if (own.length !== theirs.length) {
      throw new InputError(
        `"select" matches ${counted(own.length, "atom")}, but the reference ${structure.name} has ${counted(theirs.length, "atom")} for them. ` +
          'Pair them up with "select" and "referenceSelect".',
      );
    }
    if (rotate && !plane && own.length < 3)
      throw new InputError(
        `"select" matches ${counted(own.length, "atom")}, and a rotation needs at least three. Select more, or set rotate: false.`,
      );
    return structure.requireFrame().positions(theirs).slice();
  },

  prepare(system, { select, weights: given, rotate, plane }, reference) {
    const atoms = system.select(select);
    const weights = atomWeights(atoms, given);
    const normal = plane ? NORMAL_OF_PLANE[plane] : -1;
    const direction = Float64Array.from([0, 1, 2], (axis) => Number(axis === normal));
    const motion = new Superposition();
    const [shift, target] = [new Float64Array(3), centerOf(reference, weights)];
    return {
      extent: () => atoms.extent,
      apply(frame) {
        if (!rotate) {
          centerOf(frame.positions(atoms), weights, shift);
          for (let axis = 0; axis < 3; axis++) shift[axis] = axis === normal ? 0 : target[axis] - shift[axis];
          return moveAll(frame, shift);
        }
        motion.fit(frame.positions(atoms), reference, weights);
        if (plane) {
          turnOnlyAbout(normal, direction, motion);
          motion.to[normal] = motion.from[normal];
        }
        moveRigidly(frame, motion);
      },
    };
  },
});

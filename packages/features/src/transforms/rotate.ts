import { defineTransform, RigidMotion, selection, weightsOption, z } from "@enscope/core";
import { centerFinder, moveRigidly, threeNumbers, wrapOption } from "./motion.js";

/** Every atom goes to p + R(x − p), where p is a point on the axis. */
export const rotate = defineTransform({
  name: "rotate",
  summary: "Turns all atoms and the box about an axis",
  options: z
    .object({
      angle: z
        .number()
        .describe("counter-clockwise when the axis points at the viewer")
        .meta({ unit: "degrees" }),
      direction: threeNumbers()
        .refine(
          (vector) => Math.hypot(...vector) > 1e-100,
          "an axis cannot be zero. Give one, such as [0, 0, 1].",
        )
        .describe("the axis, of any length"),
      point: threeNumbers().optional().describe("a point on the axis").meta({ unit: "Å" }),
      select: selection()
        .optional()
        .describe("in place of point: the axis passes through these atoms' centre"),
      weights: weightsOption(),
      wrap: wrapOption(),
    })
    .refine(
      ({ point, select }) => (point === undefined) !== (select === undefined),
      'Give exactly one of "point" and "select".',
    )
    .refine(
      ({ point, weights, wrap }) => !point || (weights === "geometry" && !wrap),
      '"weights" and "wrap" go with "select", not with "point". Remove them.',
    ),
  prepare(system, options) {
    const motion = new RigidMotion();
    motion.setAxisAngle(options.direction, (options.angle * Math.PI) / 180);
    motion.from.set(options.point ?? []);
    const atoms = options.select === undefined ? undefined : system.select(options.select);
    const findCenter = atoms && centerFinder(atoms, options);
    return {
      extent: () => atoms?.extent ?? 0,
      apply(frame) {
        findCenter?.(frame, motion.from);
        motion.to.set(motion.from);
        moveRigidly(frame, motion);
      },
    };
  },
});

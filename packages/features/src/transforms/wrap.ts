import { AtomGroups, Atoms, defineTransform, selection, z } from "@enscope/core";
import { boxOf } from "./motion.js";
import { compactRegion, MolecularRegion, triclinicRegion } from "./regions.js";

const REGIONS = {
  triclinic: triclinicRegion,
  compact: compactRegion,
  molecular: () => new MolecularRegion(),
};

/** Moves each atom, residue or molecule by a lattice vector, so that its centre lies in a region. It makes nothing whole. */
export const wrap = defineTransform({
  name: "wrap",
  summary: "Brings atoms, residues or molecules into the box, or close around a solute",
  options: z
    .object({
      select: selection().default("all").describe("those with a selected atom are moved"),
      per: z.enum(["atom", "residue", "molecule"]).default("atom").describe("what moves as one"),
      weights: z
        .enum(["geometry", "mass"])
        .default("geometry")
        .describe("of the atoms, for the centre of what moves"),
      cell: z
        .enum(["triclinic", "compact", "molecular"])
        .default("triclinic")
        .describe(
          "the region: the cell, the points nearest its middle, or the points nearest the atoms of around",
        ),
      around: selection()
        .optional()
        .describe("the region follows these atoms, in place of the cell's middle"),
    })
    .refine(
      ({ cell, around }) => cell !== "molecular" || around !== undefined,
      '"cell: molecular" needs "around". Select the solute with it.',
    ),
  prepare(system, options) {
    const groups = new AtomGroups(system.select(options.select), options.per);
    const weighed = options.weights === "mass" && options.per !== "atom";
    const masses = weighed ? new Atoms(system.topology, groups.members).masses() : undefined;
    const around = options.around === undefined ? undefined : system.select(options.around);
    const region = REGIONS[options.cell]();
    const shift = new Float64Array(3);
    return {
      extent: (needed) => Math.max(groups.extentOf(needed), around?.extent ?? 0),
      apply(frame) {
        const { xyz, atomCount } = frame;
        const box = boxOf(frame, "wrap");
        region.place(box, around && frame.positions(around));
        for (let group = 0, end = groups.startingWithin(atomCount); group < end; group++) {
          if (!groups.liesWithin(group, atomCount)) continue;
          groups.center(group, xyz, shift, masses);
          region.shift(box, shift);
          groups.move(group, xyz, shift);
        }
      },
    };
  },
});

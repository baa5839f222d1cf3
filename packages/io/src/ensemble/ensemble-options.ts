import { looseText, z, type FileInput } from "@enscope/core";
import { FRAME_COLUMNS } from "@enscope/core/engine";

/** A plugin by name, with its options. */
export const useSchema = z.strictObject({
  use: z.string(),
  with: z
    .record(z.string(), z.unknown())
    .nullish()
    .transform((given) => given ?? {}),
});

const frameChoice = z.strictObject({
  start: z.int().optional().describe("the first frame; a negative one counts from the end"),
  stop: z.int().optional().describe("the frame before which to stop"),
  step: z.int().min(1).optional().describe("take every so many frames"),
  time: z
    .strictObject({ from: z.number().optional(), to: z.number().optional() })
    .optional()
    .describe("in ps, with both ends"),
});

export type FrameChoice = z.output<typeof frameChoice>;

const RESERVED_LABELS: readonly string[] = FRAME_COLUMNS;
const labelName = z
  .string()
  .min(1)
  .refine(
    (name) => !RESERVED_LABELS.includes(name),
    "every frame table has this column. Give the label another name.",
  );
const length = z.number().positive();
const angle = z.number().gt(0).lt(180);

/** The keys of an ensemble that name no file. */
export const ensembleSettings = {
  frames: frameChoice.optional().describe("which frames of each replica are analysed"),
  labels: z.record(labelName, looseText()).optional().describe("become columns of every frame table"),
  transforms: z.array(useSchema).optional().describe("change each frame, in this order"),
  box: z
    .tuple([length, length, length, angle, angle, angle])
    .optional()
    .describe("a, b, c in Å and α, β, γ; replaces the files' box"),
  dt: z
    .number()
    .positive()
    .optional()
    .describe("the time between frames; replaces the files' times")
    .meta({ unit: "ps" }),
  format: z.string().optional().describe("of the trajectory, or without one, of the topology"),
  altloc: z
    .string()
    .refine((text) => /^(first|all|.)$/.test(text), "write first, all or one letter.")
    .default("first")
    .describe("which alternate locations to keep: first, all or a letter"),
  residueOffset: z.int().default(0).describe("added to all residue numbers"),
};

export const settingsSchema = z.strictObject(ensembleSettings);

export interface EnsembleOptions extends z.input<typeof settingsSchema> {
  /** For the rows of tables; by default the topology's file name. */
  readonly name?: string;
  readonly topology: FileInput;
  /** Each file, or each match of a glob, is a replica. A nested list is one replica in parts. */
  readonly trajectory?: FileInput | readonly (FileInput | readonly FileInput[])[];
  /** A GROMACS index file, for the selection `group`. */
  readonly index?: FileInput;
}

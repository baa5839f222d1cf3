import type { z } from "zod";
import type { Frame } from "../ensemble/frame.js";
import type { System } from "../ensemble/system.js";
import { described, type Description } from "./definition.js";
import type { StructureReference } from "./options.js";

export interface FrameTransform {
  /**
   * How many atoms, from the first, must be read to get the first `needed` right. Without it, no more than those.
   * `apply` changes as many atoms as the frame then holds.
   */
  extent?(needed: number): number;
  apply(frame: Frame): void;
}

export interface TransformContext {
  /** A reference that names no ensemble means this one, as the transforms before leave it. */
  structure(reference: StructureReference): Promise<System>;
}

interface TransformParts<Options, Shared> {
  /** Set if `apply` keeps a state from frame to frame. It is then prepared anew for each replica. */
  readonly ordered?: boolean;
  /** Runs once for an ensemble. Its result goes to `prepare` on each thread, so it must be plain values. */
  share?(system: System, options: Options, context: TransformContext): Promise<Shared>;
  prepare(system: System, options: Options, shared: Shared): FrameTransform;
}

export interface TransformDefinition extends Description, TransformParts<unknown, unknown> {
  readonly kind: "transform";
}

/** A plugin by name with its options, as a pipeline file writes it. */
export interface Use {
  readonly use: string;
  readonly with?: Readonly<Record<string, unknown>>;
}

/** Called with options, it gives an item for an ensemble's `transforms`. */
export interface Transform<Options> {
  (options?: Options): Use;
  readonly definition: TransformDefinition;
}

export function defineTransform<Schema extends z.ZodObject, Shared = undefined>(
  definition: Description<Schema> & TransformParts<z.output<Schema>, Shared>,
): Transform<z.input<Schema>> {
  const use = (options?: z.input<Schema>): Use => ({ use: definition.name, with: options });
  return Object.assign(use, { definition: described("transform", definition) });
}

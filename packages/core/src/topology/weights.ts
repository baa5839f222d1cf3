import { z } from "zod";
import { InputError } from "../messages/input-error.js";
import { counted } from "../messages/phrases.js";
import type { Atoms } from "./atoms.js";

export type Weights = "geometry" | "mass" | readonly number[];

export function weightsOption(): z.ZodDefault<z.ZodType<Weights, Weights>> {
  return z
    .union([z.enum(["geometry", "mass"]), z.array(z.number()).readonly()])
    .default("geometry")
    .describe("of the atoms: geometry (all equal), mass, or a number for each");
}

/** A weight for each atom, or undefined if they are all equal. */
export function atomWeights(atoms: Atoms, weights: Weights): Float64Array | undefined {
  if (weights === "geometry") return undefined;
  const values = weights === "mass" ? atoms.masses() : Float64Array.from(weights);
  if (values.length !== atoms.length) {
    throw new InputError(
      `"weights" has ${counted(values.length, "number")}, but the selection has ${counted(atoms.length, "atom")}. Give one for each.`,
    );
  }
  const [sum, size] = [values.reduce((a, b) => a + b, 0), values.reduce((a, b) => a + Math.abs(b), 0)];
  if (Math.abs(sum) > 1e-12 * size) return values;
  throw new InputError(
    'The "weights" add up to 0, so the atoms have no centre. Change them, or the selection.',
  );
}

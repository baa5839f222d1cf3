import type { TextColumn } from "./text-column.js";

export type TextField =
  "name" | "type" | "element" | "resname" | "chain" | "segid" | "altloc" | "icode" | "moltype" | "record";

export type NumberField =
  | "serial"
  | "resid"
  | "mass"
  | "charge"
  | "radius"
  | "occupancy"
  | "bfactor"
  | "formalCharge"
  | "ljType"
  | "molecule";

/** For each pair of Lennard-Jones types i and j, at `types` · i + j: c6 in kJ/mol Å⁶ and c12 in kJ/mol Å¹². */
export interface LennardJones {
  readonly types: number;
  readonly c6: Float64Array;
  readonly c12: Float64Array;
}

/** What a file says about its atoms, as plain columns that can be sent to another thread. */
export interface TopologyData {
  /** The file, for messages. */
  readonly source: string;
  /** The format's version or dialect, if it has one. */
  readonly version?: string;
  readonly atomCount: number;
  /** A column that the file lacks is left out. One missing value is an empty text, or NaN. */
  readonly texts: Readonly<Partial<Record<TextField, TextColumn>>>;
  readonly numbers: Readonly<Partial<Record<NumberField, Float64Array>>>;
  /** 1 for each atom that the file marks as a virtual site. */
  readonly virtual?: Uint8Array;
  /** Pairs of atom indices. */
  readonly bonds?: Int32Array;
  /** Pairs of a virtual site and the atom that it is built on. */
  readonly virtualBonds?: Int32Array;
  /** Whether the format leaves bonds out, so that they are guessed from `positions`. */
  readonly guessBonds?: boolean;
  /** The file's own first frame, in Å, and its box vectors. */
  readonly positions?: Float32Array;
  readonly box?: Float64Array;
  readonly lennardJones?: LennardJones;
  /** Named sets of atoms, from an index file. */
  readonly groups?: ReadonlyMap<string, Int32Array>;
}

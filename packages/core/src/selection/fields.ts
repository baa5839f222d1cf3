import type { Frame } from "../ensemble/frame.js";
import { InputError } from "../messages/input-error.js";
import { residueLetter } from "../topology/residue-names.js";
import { firstAppearance, type TextColumn } from "../topology/text-column.js";
import type { NumberField, TextField } from "../topology/topology-data.js";
import type { Topology } from "../topology/topology.js";
import { Atoms } from "../topology/atoms.js";

/** What a selection is evaluated in. */
export interface Scene {
  readonly topology: Topology;
  readonly frame?: Frame;
  readonly pbc: boolean;
}

export type TextFieldName = TextField | "rescode";

export function textField(topology: Topology, field: TextFieldName): TextColumn {
  if (field !== "rescode") return topology.text(field);
  const { codes, values } = topology.text("resname");
  return { codes, values: values.map(residueLetter) };
}

/** The scene's frame, with all of its atoms. */
export function frameOf({ topology, frame }: Scene, purpose: string): Frame {
  if (!frame) {
    throw new InputError(
      `The selection needs positions for ${purpose}, but ${topology.data.source} has none. Add a trajectory.`,
    );
  }
  if (frame.atomCount < topology.atomCount) {
    throw new Error("A step that selects by position in every frame must declare that it needs all atoms.");
  }
  return frame;
}

type Column = (scene: Scene) => ArrayLike<number>;

const counting =
  (first: number): Column =>
  ({ topology }) =>
    new Int32Array(topology.atomCount).map((_, atom) => atom + first);

const stored =
  (field: NumberField, name: string = field): Column =>
  ({ topology: { data } }) => {
    const column = data.numbers[field];
    if (column) return column;
    throw new InputError(
      `The selection uses "${name}", which ${data.source} does not give. Use a topology that has it.`,
    );
  };

const numbered =
  (field: TextField): Column =>
  ({ topology }) =>
    firstAppearance(topology.text(field).codes, topology.text(field).values.length);

const coordinate =
  (axis: number): Column =>
  (scene) => {
    const { xyz } = frameOf(scene, `"${"xyz"[axis]}"`);
    return new Float32Array(scene.topology.atomCount).map((_, atom) => xyz[3 * atom + axis]);
  };

const WHOLE_NUMBER_FIELDS = {
  resid: ({ topology }) => topology.resids,
  index: counting(0),
  bynum: counting(1),
  id: stored("serial", "id"),
  resindex: ({ topology }) => topology.residueOf,
  chainindex: numbered("chain"),
  segindex: numbered("segid"),
  molnum: ({ topology }) => topology.molecules(),
  fragment: ({ topology }) => topology.fragments(),
  formalcharge: stored("formalCharge", "formalcharge"),
  n_bonds: ({ topology }) => {
    const { starts } = topology.bonds();
    return starts.subarray(1).map((end, atom) => end - starts[atom]);
  },
} satisfies Record<string, Column>;

export const NUMBER_FIELDS = {
  ...WHOLE_NUMBER_FIELDS,
  mass: ({ topology }) =>
    topology.masses().includes(NaN) ? Atoms.all(topology).masses() : topology.masses(),
  charge: stored("charge"),
  radius: stored("radius"),
  occupancy: stored("occupancy"),
  bfactor: stored("bfactor"),
  x: coordinate(0),
  y: coordinate(1),
  z: coordinate(2),
} satisfies Record<string, Column>;

export type NumberFieldName = keyof typeof NUMBER_FIELDS;

export function isNumberField(field: string): field is NumberFieldName {
  return Object.hasOwn(NUMBER_FIELDS, field);
}

export function isWholeNumberField(field: NumberFieldName): boolean {
  return Object.hasOwn(WHOLE_NUMBER_FIELDS, field);
}

// The space in which rows are reduced and clustered.
import {
  InputError,
  looseText,
  moments,
  oneOrMore,
  pickRows,
  z,
  type Feature,
  type FrameTable,
} from "@enscope/core";
import type { ColumnMatrix, Reals } from "@enscope/kernels";

/** The options of every reducer and clusterer that takes a table. */
export const spaceOptions = {
  columns: oneOrMore(looseText()).optional().describe("the value columns to use; all by default"),
  standardize: z.boolean().default(false).describe("centre each column and divide by its standard deviation"),
};

export function leadingColumns(): z.ZodOptional<z.ZodInt> {
  return z.int().min(1).optional().describe("use only the first so many value columns; all by default");
}

export interface SpaceOptions {
  readonly columns?: readonly string[];
  readonly components?: number;
  readonly standardize: boolean;
}

/** An axis is (column − shift) · factor. A periodic feature gives two, its cosine and its sine. */
export interface FeatureSpace extends ColumnMatrix {
  /** The table's features that are used. */
  readonly table: FrameTable;
  readonly axes: readonly { readonly name: string; readonly feature: Feature }[];
  /** Σ over all axes of the squared deviations of the fitted rows. */
  readonly totalSquares: number;
}

function checkedValues(table: FrameTable, position: number): Reals {
  const { name, categories } = table.features[position];
  if (categories)
    throw new InputError(`Column "${name}" holds text. Choose columns of numbers with "columns".`);
  return table.dense(position);
}

function emptyCell({ rows }: FrameTable, name: string, values: Reals): InputError {
  const row = values.findIndex((value) => !Number.isFinite(value));
  return new InputError(
    `Column "${name}" has an empty cell in row ${row} (${rows.ensemble[row]}, replica ${rows.replica[row]}, frame ${rows.frame[row]}). ` +
      'Leave the column out with "columns", or remove the row.',
  );
}

/** Means and deviations come from the `fitted` rows, or else from all. */
export function featureSpace(
  whole: FrameTable,
  { columns: names, components, standardize }: SpaceOptions,
  fitted?: Int32Array,
): FeatureSpace {
  const table = whole.pick(
    [...new Set<string | number>(names ?? whole.features.keys())].slice(0, components),
  );
  if (table.features.length === 0)
    throw new InputError("The table has no value columns. Take it from another step.");
  const axes: { name: string; feature: Feature }[] = [];
  const columns: Reals[] = [];
  table.features.forEach((feature, position) => {
    const { name, period } = feature;
    const values = checkedValues(table, position);
    if (!period) {
      axes.push({ name, feature });
      columns.push(values);
    } else {
      axes.push({ name: `cos_${name}`, feature }, { name: `sin_${name}`, feature });
      const angles = table.values(position).map((value) => (2 * Math.PI * value) / period);
      columns.push(angles.map(Math.cos), angles.map(Math.sin));
    }
  });

  const [shifts, factors] = [new Float64Array(columns.length), new Float64Array(columns.length)];
  const room = new Float64Array(fitted?.length ?? 0);
  let totalSquares = 0;
  columns.forEach((values, axis) => {
    const all = moments(values);
    if (all.count < values.length || !Number.isFinite(all.mean))
      throw emptyCell(table, axes[axis].feature.name, values);
    const { count, mean, sd } = fitted ? moments(pickRows(values, fitted, room)) : all;
    const squares = count > 1 ? sd * sd * (count - 1) : 0;
    shifts[axis] = mean;
    factors[axis] = standardize && squares > 0 ? Math.sqrt(count / squares) : 1;
    totalSquares += squares * factors[axis] ** 2;
  });
  return { table, axes, columns, shifts, factors, totalSquares };
}

/** Rows as points: all first coordinates, then all second ones, and so on. */
export class Points {
  readonly count: number;
  readonly coordinates: Float64Array;
  readonly axes: readonly Float64Array[];

  constructor({ columns, shifts, factors }: ColumnMatrix) {
    const count = (this.count = columns[0].length);
    this.coordinates = new Float64Array(count * columns.length);
    this.axes = columns.map((column, axis) => {
      const values = this.coordinates.subarray(axis * count, (axis + 1) * count);
      for (let row = 0; row < count; row++) values[row] = (column[row] - shifts[axis]) * factors[axis];
      return values;
    });
  }

  /** The number of different rows, counted no further than `limit`. */
  distinct(limit: number): number {
    const seen = new Set<string>();
    for (let row = 0; row < this.count && seen.size < limit; row++)
      seen.add(this.axes.map((values) => values[row]).join());
    return seen.size;
  }

  /** The row nearest the mean of these rows; of equals, the earlier. */
  nearestToMean(rows: Int32Array): { row: number; distance: number } {
    const [squares, room] = [new Float64Array(rows.length), new Float64Array(rows.length)];
    for (const values of this.axes) {
      const { mean } = moments(pickRows(values, rows, room));
      for (let i = 0; i < rows.length; i++) squares[i] += (room[i] - mean) ** 2;
    }
    const best = squares.reduce((least, square, i) => (square < squares[least] * (1 - 1e-9) ? i : least), 0);
    return { row: rows[best], distance: Math.sqrt(squares[best]) };
  }
}

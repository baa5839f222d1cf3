import type { ColumnTable } from "arquero";
import { InputError } from "../messages/input-error.js";
import { suggestion } from "../messages/phrases.js";

/** A missing number is NaN, and a missing text is empty. */
export type Column = Float64Array | Float32Array | Int32Array | readonly number[] | readonly string[];

export type Cell = number | string;

export function isText(column: Column): column is readonly string[] {
  return typeof column[0] === "string";
}

/** Named columns of one length. */
export class Table {
  readonly type = "table";
  readonly columns: ReadonlyMap<string, Column>;

  /** `digits` is the number of significant digits that result files keep. */
  constructor(
    columns: Readonly<Record<string, Column>> | Iterable<readonly [string, Column]>,
    readonly digits = 10,
  ) {
    this.columns = new Map(Symbol.iterator in columns ? columns : Object.entries(columns));
    for (const [name, column] of this.columns) {
      if (column.length !== this.length)
        throw new Error(`Column "${name}" has ${column.length} rows, not ${this.length}.`);
    }
  }

  /** A table with these columns, in this order, even if there are no rows. */
  static fromRows<Name extends string>(
    names: readonly Name[],
    rows: readonly Readonly<Record<Name, Cell>>[],
  ): Table {
    return new Table(names.map((name) => [name, rows.map((row) => row[name]) as Column] as const));
  }

  get length(): number {
    return this.columns.values().next().value?.length ?? 0;
  }

  get names(): string[] {
    return [...this.columns.keys()];
  }

  #column(name: string): Column {
    const column = this.columns.get(name);
    if (!column) throw new InputError(`The table has no column "${name}". ${suggestion(name, this.names)}`);
    return column;
  }

  numbers(name: string): Float64Array {
    const column = this.#column(name);
    if (isText(column)) throw new InputError(`Column "${name}" holds text, but numbers are needed.`);
    return column instanceof Float64Array ? column : Float64Array.from(column);
  }

  text(name: string): readonly string[] {
    const column = this.#column(name);
    return isText(column)
      ? column
      : Array.from(column, (value) => (Number.isNaN(value) ? "" : String(value)));
  }

  /** The first rows, or all, as objects. */
  objects(limit = Infinity): Record<string, Cell>[] {
    const columns = [...this.columns];
    return Array.from({ length: Math.min(limit, this.length) }, (_, row) =>
      Object.fromEntries(columns.map(([name, column]) => [name, column[row]])),
    );
  }

  /** For grouping, joining and reshaping. The columns are shared, not copied. */
  async toArquero(): Promise<ColumnTable> {
    const { table } = await import("arquero");
    return table(Object.fromEntries(this.columns), this.names);
  }
}

// Finds the ensemble, replica, frame and time of each row of some table files, and puts the rows in order.
import { InputError, type FrameRows } from "@enscope/core";
import type { Role } from "./headings.js";
import type { TableFile } from "./table-file.js";

/** The rows of several files, in the order of the result. */
export class TableRows {
  readonly #files: readonly TableFile[];
  readonly #fileOf: Int32Array;
  readonly #rowInFile: Int32Array;
  readonly frames: Omit<FrameRows, "labels">;

  constructor(files: readonly TableFile[], roles: readonly Role[], defaultEnsemble: string) {
    const [ensembleColumn, replicaColumn, frameColumn, timeColumn] = (
      ["ensemble", "replica", "frame", "time"] as const
    ).map((role) => roles.indexOf(role));
    const runs = new Map<string, Map<number, number[]>>();
    files.forEach((file, position) => {
      const replicaInFile = new Map<string, number>();
      for (let row = 0; row < file.rows; row++) {
        const ensemble = file.texts.get(ensembleColumn)?.[row].normalize() ?? defaultEnsemble;
        const replicas = runs.get(ensemble) ?? new Map<number, number[]>();
        if (!replicaInFile.has(ensemble)) replicaInFile.set(ensemble, replicas.size);
        const replica =
          replicaColumn < 0 ? (replicaInFile.get(ensemble) ?? 0) : wholeNumber(file, row, replicaColumn);
        if (!replicas.has(replica)) runs.set(ensemble, replicas.set(replica, []));
        replicas.get(replica)?.push(position, row);
      }
    });

    const length = files.reduce((sum, { rows }) => sum + rows, 0);
    const [ensemble, replica, frame] = [
      new Array<string>(length),
      new Int32Array(length),
      new Int32Array(length),
    ];
    [this.#files, this.#fileOf, this.#rowInFile] = [files, new Int32Array(length), new Int32Array(length)];
    let row = 0;
    for (const [name, replicas] of runs) {
      for (const [number, places] of [...replicas].sort(([a], [b]) => a - b)) {
        for (let i = 0; i < places.length; i += 2, row++) {
          ensemble[row] = name;
          replica[row] = number;
          frame[row] = frameColumn < 0 ? i / 2 : wholeNumber(files[places[i]], places[i + 1], frameColumn);
          this.#fileOf[row] = places[i];
          this.#rowInFile[row] = places[i + 1];
        }
      }
    }
    const time =
      timeColumn < 0
        ? new Float64Array(length).fill(NaN)
        : this.numbers(timeColumn, ({ dialect }) => dialect.timeFactor);
    this.frames = { ensemble, replica, frame, time, hasStructures: false };
  }

  /** A column of numbers, each times its file's factor. */
  numbers(column: number, factorOf: (file: TableFile) => number): Float64Array {
    const factors = this.#files.map(factorOf);
    const width = this.#files[0].dialect.headings.length;
    const values = new Float64Array(this.#fileOf.length);
    for (let row = 0; row < values.length; row++) {
      const file = this.#fileOf[row];
      values[row] = factors[file] * this.#files[file].numbers[this.#rowInFile[row] * width + column];
    }
    return values;
  }

  texts(column: number): string[] {
    return Array.from(
      this.#fileOf,
      (file, row) => this.#files[file].texts.get(column)?.[this.#rowInFile[row]] ?? "",
    );
  }
}

function wholeNumber(
  { name, numbers, dialect: { headings } }: TableFile,
  row: number,
  column: number,
): number {
  const value = numbers[row * headings.length + column];
  if (value === (value | 0)) return value;
  throw new InputError(
    `${name}, data row ${row + 1}: "${headings[column]}" must be a whole number. Correct the cell, or rename the column.`,
  );
}

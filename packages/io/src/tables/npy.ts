import type { DistanceMatrix } from "@enscope/core";

/** A matrix in NumPy's format, version 1.0, piece by piece. */
export function* npyPieces({ length, values }: DistanceMatrix): Generator<Uint8Array, void> {
  const description = `{'descr': '<f4', 'fortran_order': False, 'shape': (${length}, ${length}), }`;
  const header = `${description.padEnd(117)}\n`;
  yield Uint8Array.from(`\x93NUMPY\x01\0${String.fromCharCode(header.length)}\0${header}`, (character) =>
    character.charCodeAt(0),
  );
  for (let start = 0; start < values.byteLength; start += 2 ** 26) {
    yield new Uint8Array(
      values.buffer,
      values.byteOffset + start,
      Math.min(2 ** 26, values.byteLength - start),
    );
  }
}

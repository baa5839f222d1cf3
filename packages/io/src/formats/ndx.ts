// GROMACS index files: named groups of atoms.
import type { Atoms, ByteSource } from "@enscope/core";
import { LineReader } from "../text/line-reader.js";

/** Of two groups with one name, the first is used. */
export async function readIndexGroups(
  source: ByteSource,
  atomCount: number,
): Promise<Map<string, Int32Array>> {
  const lines = new LineReader(source);
  const groups = new Map<string, number[]>();
  let members: number[] | undefined;
  while (lines.next() || (await lines.refill())) {
    const text = lines.raw().split(";", 1)[0];
    const name = /^\s*\[(.*)\]/.exec(text)?.[1].trim();
    if (name !== undefined) {
      members = [];
      if (!groups.has(name)) groups.set(name, members);
      continue;
    }
    for (let field = 0, fields = lines.split(text.length); field < fields; field++) {
      if (!members) throw lines.error('an index file must start with a group\'s name, as in "[ Protein ]".');
      const number = lines.fieldFinite(field, "an atom's number");
      if (!Number.isInteger(number) || number < 1 || number > atomCount) {
        throw lines.error(
          `there is no atom ${number}; the topology has ${atomCount}. Use the index file that belongs to it.`,
        );
      }
      members.push(number - 1);
    }
  }
  return new Map([...groups].map(([name, atoms]) => [name, Int32Array.from(atoms)]));
}

/** One group, as the text of an index file. */
export function indexGroupText(name: string, { indices }: Atoms): string {
  const numbers = Array.from(
    indices,
    (atom, i) => String(atom + 1).padStart(4) + (i % 15 === 14 || i === indices.length - 1 ? "\n" : " "),
  );
  return `[ ${name.replace(/[\s[\];]+/g, "_")} ]\n${numbers.join("")}`;
}

import { Frame, System, textColumn, Topology } from "../index.js";

/** Each row is `chain resid resname name x y z`. A residue number may end in an insertion code, and `-` is no chain. */
export function systemOf(rows, { box, numbers = {}, ...data } = {}) {
  const cells = rows
    .trim()
    .split("\n")
    .map((row) => row.trim().split(/\s+/));
  const text = (of) => textColumn(cells.length, (atom) => of(cells[atom]));
  const frame = new Frame(cells.length);
  frame.xyz.set(cells.flatMap((row) => row.slice(4).map(Number)));
  frame.setBox(box);
  const warnings = [];
  const warn = (message) => warnings.push(message);
  const topology = new Topology(
    {
      source: "test.pdb",
      atomCount: cells.length,
      texts: {
        chain: text((row) => row[0].replace("-", "")),
        icode: text((row) => row[1].replace(/^-?\d+/, "")),
        resname: text((row) => row[2]),
        name: text((row) => row[3]),
      },
      numbers: { resid: Float64Array.from(cells, (row) => parseInt(row[1])), ...numbers },
      positions: frame.xyz,
      box: box && Float64Array.from(box),
      guessBonds: true,
      ...data,
    },
    warn,
  );
  return Object.assign(new System("test", topology, frame, warn), { warnings });
}

export const cube = (edge) => [edge, 0, 0, 0, edge, 0, 0, 0, edge];

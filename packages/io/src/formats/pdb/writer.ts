import {
  InputError,
  type Atoms,
  type Box,
  type FrameWriter,
  type Warn,
  type WriteRequest,
} from "@enscope/core";
import {
  atomNames,
  fitted,
  fixed,
  isStandardOrientation,
  residueNames,
  turnedBoxWarning,
} from "../../text/fixed-width.js";
import { toHybrid36 } from "./numbering.js";

function whole(value: number, width: number): string {
  const text = toHybrid36(value, width);
  if (text !== undefined) return text;
  throw new InputError(
    `The number ${value} does not fit the ${width} columns that PDB has for it. Write the format cif instead.`,
  );
}

/** What stands before and after the coordinates in each atom's line. */
function atomLines(atoms: Atoms, { warn, bfactors }: WriteRequest): { starts: string[]; ends: string[] } {
  const { resids, data } = atoms.topology;
  const names = fitted(atomNames(atoms), 4, "Atom names", warn);
  const resnames = fitted(residueNames(atoms), 4, "Residue names", warn);
  const chains = fitted(atoms.text("chain"), 1, "Chain names", warn, true);
  const segids = fitted(atoms.text("segid"), 4, "Segment names", warn, true);
  const [altlocs, icodes] = [
    fitted(atoms.text("altloc"), 1, "Alternate locations", warn),
    fitted(atoms.text("icode"), 1, "Insertion codes", warn),
  ];
  const [records, elements] = [atoms.text("record"), atoms.text("element")];
  const given = (value: number | undefined, otherwise: number): number =>
    value === undefined || Number.isNaN(value) ? otherwise : value;

  const starts = Array.from(atoms.indices, (atom, i) => {
    const name = names[i].length === 4 || elements[i].length === 2 ? names[i] : ` ${names[i]}`;
    const residue = `${resnames[i].padStart(3).padEnd(4)}${chains[i].padEnd(1)}${whole(resids[atom], 4)}${icodes[i].padEnd(4)}`;
    return `${(records[i] || "ATOM").padEnd(6)}${whole(i + 1, 5)} ${name.padEnd(4)}${altlocs[i].padEnd(1)}${residue}`;
  });
  const ends = Array.from(atoms.indices, (atom, i) => {
    const occupancy = fixed(given(data.numbers.occupancy?.[atom], 1), 6, 2, "PDB");
    const bfactor = fixed(given(bfactors ? bfactors[i] : data.numbers.bfactor?.[atom], 0), 6, 2, "PDB");
    const charge = given(data.numbers.formalCharge?.[atom], 0);
    const chargeText =
      charge === 0 ? "  " : `${fixed(Math.abs(charge), 1, 0, "PDB")}${charge > 0 ? "+" : "-"}`;
    return `${occupancy}${bfactor}      ${segids[i].padEnd(4)}${elements[i].toUpperCase().padStart(2)}${chargeText}\n`;
  });
  return { starts, ends };
}

/** CONECT records for the file's own bonds of HETATM atoms. */
function connections(atoms: Atoms): string {
  const { bonds = [] } = atoms.topology.data;
  const records = atoms.text("record");
  if (!records.includes("HETATM")) return "";
  const positions = new Map(Array.from(atoms.indices, (atom, i) => [atom, i]));
  const partners = new Map<number, Set<number>>();
  for (let i = 0; i < bonds.length; i++) {
    const [a, b] = [positions.get(bonds[i]), positions.get(bonds[i ^ 1])];
    if (a === undefined || b === undefined || (records[a] !== "HETATM" && records[b] !== "HETATM")) continue;
    partners.set(a, (partners.get(a) ?? new Set<number>()).add(b));
  }
  let text = "";
  for (const [a, others] of [...partners].sort(([x], [y]) => x - y)) {
    const fields = [...others].sort((x, y) => x - y).map((b) => whole(b + 1, 5));
    for (let i = 0; i < fields.length; i += 4)
      text += `CONECT${whole(a + 1, 5)}${fields.slice(i, i + 4).join("")}\n`;
  }
  return text;
}

export function cellRecord(box: Box | undefined, format: string, warn: Warn): string {
  if (!box) return "";
  if (!isStandardOrientation(box.vectors)) warn(turnedBoxWarning(format));
  const fields = Array.from(box.cell(), (value, i) =>
    i < 3 ? fixed(value, 9, 3, format) : fixed(value, 7, 2, format),
  );
  return `CRYST1${fields.join("")} P 1           1\n`;
}

export function pdbWriter(atoms: Atoms, request: WriteRequest): FrameWriter {
  const { starts, ends } = atomLines(atoms, request);
  return {
    frame(frame, place) {
      const xyz = frame.positions(atoms);
      const coordinate = (at: number): string => fixed(xyz[at], 8, 3, "PDB");
      const body = starts
        .map(
          (start, i) => start + coordinate(3 * i) + coordinate(3 * i + 1) + coordinate(3 * i + 2) + ends[i],
        )
        .join("");
      const cell = cellRecord(frame.box, "PDB", request.warn);
      if (request.times.length === 1) return cell + body;
      return `TITLE     Written by Enscope t= ${frame.time.toFixed(5)}\n${cell}MODEL ${String(place + 1).padStart(8)}\n${body}ENDMDL\n`;
    },
    footer: `${connections(atoms)}END\n`,
  };
}

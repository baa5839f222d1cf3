// One water and an ion in every format. The oxygen is at (1, 2, 3) Å, and in a second frame at (2, 2, 3).
import { openEnsemble } from "../index.js";

export const POSITIONS = [1, 2, 3, 1.9, 2.3, 3, 0.7, 2.9, 3, 8, 8, 8];
const atoms = (shift) =>
  ["O", "H1", "H2", "NA"].map((name, i) => {
    const [x, y, z] = POSITIONS.slice(3 * i);
    return {
      name,
      serial: i + 1,
      resid: i < 3 ? 1 : 2,
      resname: i < 3 ? "HOH" : "NA",
      xyz: [x + shift, y, z],
      charge: [-0.8, 0.4, 0.4, 1][i],
      element: ["O", "H", "H", "Na"][i],
      type: [1, 2, 2, 3][i],
    };
  });
const pad = (value, width) => String(value).padStart(width);
const fixed = (values, width, decimals) =>
  values.map((value) => pad(value.toFixed(decimals), width)).join("");
const lines = (shift, line) =>
  atoms(shift)
    .map((atom) => `${line(atom)}\n`)
    .join("");
const twice = (frame) => frame(0) + frame(1);
const CRYST1 = "CRYST1   20.000   20.000   20.000  90.00  90.00  90.00 P 1           1\n";
const flag = (name, format, values) => `%FLAG ${name}\n%FORMAT(${format})\n${values}\n`;
const ints = (...values) => values.map((value) => pad(value, 8)).join("");
const reals = (...values) => values.map((value) => pad(value.toExponential(8), 16)).join("");

export const TEXTS = {
  pdb: twice(
    (shift) =>
      `${CRYST1}MODEL\n${lines(shift, (a) => `HETATM${pad(a.serial, 5)} ${a.name.padEnd(4)} ${pad(a.resname, 3)} A${pad(a.resid, 4)}    ${fixed(a.xyz, 8, 3)}  1.00  0.00`)}ENDMDL\n`,
  ),
  gro: twice(
    (shift) =>
      `Water t= ${shift}\n4\n${lines(
        shift,
        (a) =>
          `${pad(a.resid, 5)}${a.resname.padEnd(5)}${pad(a.name, 5)}${pad(a.serial, 5)}${fixed(
            a.xyz.map((x) => x / 10),
            8,
            3,
          )}`,
      )}   2.00000   2.00000   2.00000\n`,
  ),
  pqr: twice(
    (shift) =>
      `${CRYST1}${lines(shift, (a) => `ATOM ${a.serial} ${a.name} ${a.resname} A${a.resid} ${fixed(a.xyz, 7, 3)}${a.charge < 0 ? "" : " "}${a.charge.toFixed(4)} 1.5000`)}END\n`,
  ),
  xyz: twice(
    (shift) =>
      `4\nLattice="20 0 0 0 20 0 0 0 20" Properties=pos:R:3:species:S:1 time=${shift}\n${lines(shift, (a) => `${a.xyz.join(" ")} ${a.element}`)}`,
  ),
  cif: `# A comment\ndata_water\n_struct.title\n;A text with\nloop_ in it\n;\nloop_\n${"id label_atom_id label_comp_id auth_seq_id CARTN_X Cartn_y Cartn_z pdbx_PDB_model_num".replace(/\w+ ?/g, "_atom_site.$&\n")}${twice((shift) => lines(shift, (a) => `${a.serial} '${a.name}' ${a.resname} ${a.resid}\n${a.xyz.join("(2) ")} ${shift + 1}`))}_cell.length_a 20 _cell.length_b 20 _cell.length_c 20\n`,
  mol2: twice(
    (shift) =>
      `@<TRIPOS>MOLECULE\n\n4 2\nSMALL\nUSER_CHARGES\n@<TRIPOS>ATOM\n${lines(shift, (a) => `${10 * a.serial} ${a.name} ${a.xyz.join(" ")} ${a.element}.3 ${a.resid} ${a.resname} ${a.charge}`)}@<TRIPOS>BOND\n1 10 20 1\n2 10 30 1\n`,
  ),
  lammpstrj: twice(
    (shift) =>
      `ITEM: TIMESTEP\n0\nITEM: NUMBER OF ATOMS\n4\nITEM: BOX BOUNDS pp pp pp\n${"-10 10\n".repeat(3)}ITEM: ATOMS element id xs ys zs\n${lines(
        shift,
        (a) => `${a.element} ${a.serial} ${a.xyz.map((x) => (x + 10) / 20).join(" ")}`,
      )
        .split(/^/m)
        [shift ? "slice" : "reverse"]()
        .join("")}`,
  ),
  data: `Water\n\n4 atoms\n2 bonds\n0 20 xlo xhi\n0 20 ylo yhi\n0 20 zlo zhi\n\nMasses\n\n1 15.999\n2 1.008\n3 22.99\n\nAtoms\n\n${lines(
    0,
    (a) => `${a.serial} ${a.resid} ${a.type} ${a.charge} ${a.xyz.join(" ")}`,
  )
    .split(/^/m)
    .reverse()
    .join("")}\nBonds\n\n1 1 1 2\n2 1 1 3 # a comment\n`,
  rst7: `Water\n    4  5.0\n${[POSITIONS.slice(0, 6), POSITIONS.slice(6), [20, 20, 20, 90, 90, 90]].map((row) => `${fixed(row, 12, 7)}\n`).join("")}`,
  psf: `PSF\n\n1 !NTITLE\nWater\n\n4 !NATOM\n${lines(0, (a) => `${a.serial} A ${a.resid} ${a.resname} ${a.name} ${a.type} ${a.charge.toFixed(1)} ${[15.999, 1.008, 22.99][a.type - 1]} 0`)}\n2 !NBOND\n1 2 1 3\n`,
  prmtop: [
    "%VERSION\n",
    flag("POINTERS", "10I8", ints(4, 2, 2, 0)),
    ...["ATOM_NAME", "AMBER_ATOM_TYPE"].map((name) => flag(name, "20a4", "O   H1  H2  NA")),
    flag("CHARGE", "5E16.8", reals(...atoms(0).map(({ charge }) => 18.2223 * charge))),
    flag("MASS", "5E16.8", reals(16, 1.008, 1.008, 22.99)),
    flag("ATOM_TYPE_INDEX", "10I8", ints(1, 2, 2, 1)),
    flag("NONBONDED_PARM_INDEX", "10I8", ints(1, -1, -1, 2)),
    flag("RESIDUE_LABEL", "20a4", "HOH NA"),
    flag("RESIDUE_POINTER", "10I8", ints(1, 4)),
    flag("LENNARD_JONES_ACOEF", "5E16.8", reals(1000, 0)),
    flag("LENNARD_JONES_BCOEF", "5E16.8", reals(10, 0)),
    flag("BONDS_INC_HYDROGEN", "10I8", ints(0, 3, 1, 0, 6, 1)),
    flag("BONDS_WITHOUT_HYDROGEN", "10I8", ""),
  ].join(""),
};

/** Big-endian: a number is an int, `[...]` floats, and text its padded bytes. */
function packed(...parts) {
  const pieces = parts.map((part) => {
    if (typeof part === "string")
      return Buffer.from(part.padEnd(4 * Math.ceil(part.length / 4), "\0"), "latin1");
    const bytes = Buffer.alloc(4 * [part].flat().length);
    if (typeof part === "number") bytes.writeInt32BE(part);
    else part.forEach((value, i) => bytes.writeFloatBE(value, 4 * i));
    return bytes;
  });
  return Buffer.concat(pieces);
}

const positions = (shift, factor) => atoms(shift).flatMap(({ xyz }) => xyz.map((x) => factor * x));
const trrFrame = (shift, hasPositions = true) =>
  packed(
    1993,
    13,
    12,
    "GMX_trn_file",
    0,
    0,
    36,
    0,
    0,
    0,
    0,
    hasPositions ? 48 : 0,
    48,
    0,
    4,
    0,
    0,
    [shift, 0],
    [2, 0, 0, 0, 2, 0, 0, 0, 2],
    hasPositions ? positions(shift, 0.1) : [],
    positions(0, 0.01),
  );

function netcdf() {
  const name = (text) => [text.length, text];
  const header = (start) =>
    packed(
      "CDF\x01",
      2,
      10,
      3,
      ...name("frame"),
      0,
      ...name("atom"),
      4,
      ...name("spatial"),
      3,
      0,
      0,
      11,
      2,
      ...name("coordinates"),
      3,
      0,
      1,
      2,
      12,
      1,
      ...name("scale_factor"),
      5,
      1,
      [2],
      5,
      48,
      start,
      ...name("cell_lengths"),
      2,
      0,
      2,
      0,
      0,
      5,
      12,
      start + 48,
    );
  return Buffer.concat([
    header(header(0).length),
    ...[0, 1].map((shift) => packed(positions(shift, 0.5), [20, 20, 20])),
  ]);
}

export const BINARIES = { trr: Buffer.concat([trrFrame(0), trrFrame(0, false), trrFrame(1)]), nc: netcdf() };

export const fileOf = (name, content) => ({ name, content: new Uint8Array(Buffer.from(content)) });

/** An ensemble with all of its frames, and its warnings. */
export async function readAll(options) {
  const warnings = [];
  const ensemble = await openEnsemble(options, { warn: (message) => warnings.push(message) });
  const frames = [];
  for await (const frame of ensemble.frames({ dynamics: true })) frames.push(frame.copy());
  return { ensemble, frames, warnings };
}

export function largestGap(a, b) {
  return a.length === b.length
    ? Array.from(a).reduce((most, value, i) => Math.max(most, Math.abs(value - b[i])), 0)
    : Infinity;
}

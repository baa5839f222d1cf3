import { openEnsemble } from "@enscope/io";

const example = (name) => new URL(`../../cli/example/${name}`, import.meta.url).pathname;
const quiet = { warn() {} };

/** Three frames of the example: a whole peptide and its ion in a rhombic dodecahedron of water. */
export function peptide(...transforms) {
  return openEnsemble(
    {
      topology: decodeURI(example("holo.tpr")),
      trajectory: decodeURI(example("holo-1.xtc")),
      frames: { stop: 3 },
      transforms,
    },
    quiet,
  );
}

/** Argon atoms. Each frame is a list of positions, and perhaps last the edge of a cubic box. */
export function atomsIn(frames, transforms = [], warn = quiet.warn) {
  const text = frames.map((frame) => {
    const [edge, atoms] = [frame.find(Number.isFinite), frame.filter(Array.isArray)];
    const lattice = edge ? `Lattice="${edge} 0 0 0 ${edge} 0 0 0 ${edge}"` : "";
    return `${atoms.length}\n${lattice}\n${atoms.map((xyz) => `Ar ${xyz.join(" ")}\n`).join("")}`;
  });
  return openEnsemble(
    { topology: { name: "atoms.xyz", content: new TextEncoder().encode(text.join("")) }, transforms },
    { warn },
  );
}

/** The positions of a selection in each frame, to a thousandth of an Å. */
export async function positionsOf(opening, select = "all") {
  const ensemble = await opening;
  const atoms = ensemble.select(select);
  const frames = [];
  for await (const frame of ensemble.frames({ atoms }))
    frames.push(Array.from(frame.positions(atoms), (x) => Math.round(1000 * x) / 1000 + 0));
  return frames;
}

export function largestGap(a, b) {
  const [x, y] = [a, b].map((values) => values.flatMap((inner) => [...inner]));
  return x.length === y.length
    ? x.reduce((most, value, i) => Math.max(most, Math.abs(value - y[i])), 0)
    : Infinity;
}

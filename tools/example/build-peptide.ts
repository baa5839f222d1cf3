/**
 * Prints the starting structure of the example as PDB: the third calcium-binding loop of calmodulin,
 * Ace-DKDGNGYISAAE-NMe, built from standard bond geometry and the torsions typical of an EF hand, with a
 * calcium ion among its ligands. The geometry is rough; `simulate.sh` relaxes it.
 */
type Point = readonly [number, number, number];

/** An atom, the three atoms it is built from (nearest last), its bond (Å), angle and torsion (degrees). */
type Rule = readonly [name: string, from: string, bond: number, angle: number, torsion: number];

const FIRST_RESIDUE = 93;

/** Residue name, φ, ψ, χ1, χ2. */
const LOOP: readonly (readonly [string, number, number, number, number])[] = [
  ["ASP", -76, 76, -170, 10],
  ["LYS", -60, -44, -65, 180],
  ["ASP", -92, 2, 65, 0],
  ["GLY", 58, 35, 0, 0],
  ["ASN", -91, 1, 65, 0],
  ["GLY", 83, 3, 0, 0],
  ["TYR", -132, 155, -60, 90],
  ["ILE", -103, 122, -60, 170],
  ["SER", -94, 170, 65, 0],
  ["ALA", -61, -37, 0, 0],
  ["ALA", -64, -42, 0, 0],
  ["GLU", -70, -40, -75, 175],
];

const CALCIUM_LIGANDS = ["93.OD1", "95.OD1", "97.OD1", "99.O", "104.OE1", "104.OE2"];

function sideChain(residue: string, chi1: number, chi2: number): Rule[] {
  const beta: Rule = ["CB", "C N CA", 1.53, 110.5, -122.5];
  const gamma: Rule = ["CG", "N CA CB", 1.52, 113, chi1];
  const delta: Rule = ["CD", "CA CB CG", 1.52, 112, chi2];
  const fork = (from: string, one: string, two: string, bond: number, torsion: number): Rule[] => [
    [one, from, bond, 119, torsion],
    [two, from, bond, 119, torsion + 180],
  ];
  const chains: Record<string, Rule[]> = {
    GLY: [],
    ALA: [beta],
    SER: [beta, ["OG", "N CA CB", 1.42, 111, chi1]],
    ASP: [beta, gamma, ...fork("CA CB CG", "OD1", "OD2", 1.25, chi2)],
    ASN: [beta, gamma, ...fork("CA CB CG", "OD1", "ND2", 1.28, chi2)],
    GLU: [beta, gamma, delta, ...fork("CB CG CD", "OE1", "OE2", 1.25, -25)],
    LYS: [beta, gamma, delta, ["CE", "CB CG CD", 1.52, 112, 180], ["NZ", "CG CD CE", 1.49, 112, 180]],
    ILE: [
      beta,
      ["CG1", "N CA CB", 1.53, 110, chi1],
      ["CG2", "N CA CB", 1.53, 110, chi1 - 123],
      ["CD", "CA CB CG1", 1.52, 114, chi2],
    ],
    TYR: [
      beta,
      gamma,
      ...fork("CA CB CG", "CD1", "CD2", 1.39, chi2),
      ["CE1", "CB CG CD1", 1.39, 120, 180],
      ["CE2", "CB CG CD2", 1.39, 120, 180],
      ["CZ", "CG CD1 CE1", 1.39, 120, 0],
      ["OH", "CD1 CE1 CZ", 1.38, 120, 180],
    ],
  };
  return chains[residue];
}

const each = (value: (axis: number) => number): Point => [value(0), value(1), value(2)];
const unit = (v: Point): Point => each((k) => v[k] / Math.hypot(...v));
const cross = (u: Point, v: Point): Point =>
  each((k) => u[(k + 1) % 3] * v[(k + 2) % 3] - u[(k + 2) % 3] * v[(k + 1) % 3]);

/** The point d with the given distance c-d, angle b-c-d and torsion a-b-c-d. */
function extend([a, b, c]: Point[], bond: number, angle: number, torsion: number): Point {
  const [theta, phi] = [(angle * Math.PI) / 180, (torsion * Math.PI) / 180];
  const along = unit(each((k) => c[k] - b[k]));
  const previous = each((k) => b[k] - a[k]);
  const normal = unit(cross(previous, along));
  const inPlane = cross(normal, along);
  const aside = each((k) => Math.cos(phi) * inPlane[k] + Math.sin(phi) * normal[k]);
  return each((k) => c[k] + bond * (Math.sin(theta) * aside[k] - Math.cos(theta) * along[k]));
}

const placed = new Map<string, Point>();

function put(resname: string, resid: number, name: string, position: Point): void {
  placed.set(`${resid}.${name}`, position);
  const chain = resname === "CA" ? "B" : "A";
  const atom = `${String(placed.size).padStart(5)}  ${name.padEnd(4)}${resname.padStart(3)}`;
  const xyz = position.map((value) => value.toFixed(3).padStart(8)).join("");
  console.log(`ATOM  ${atom} ${chain}${String(resid).padStart(4)}    ${xyz}  1.00  0.00`);
}

function positionOf(key: string): Point {
  const position = placed.get(key);
  if (!position) throw new Error(`${key} is not built yet`);
  return position;
}

/** In a rule, `-C` is atom C of the residue before. */
function build(resname: string, resid: number, rules: Rule[]): void {
  for (const [name, from, bond, angle, torsion] of rules) {
    const keys = from.split(" ").map((a) => (a[0] === "-" ? `${resid - 1}.${a.slice(1)}` : `${resid}.${a}`));
    put(resname, resid, name, extend(keys.map(positionOf), bond, angle, torsion));
  }
}

const amide = (carbon: string): Rule => ["N", `-O -${carbon} -C`, 1.33, 116, 180];

put("ACE", FIRST_RESIDUE - 1, "CH3", [0, 0, 0]);
put("ACE", FIRST_RESIDUE - 1, "C", [1.52, 0, 0]);
put("ACE", FIRST_RESIDUE - 1, "O", [2.15, 1.06, 0]);
LOOP.forEach(([resname, phi, psi, chi1, chi2], position) => {
  const carbon = position === 0 ? "CH3" : "CA";
  build(resname, FIRST_RESIDUE + position, [
    amide(carbon),
    ["CA", `-${carbon} -C N`, 1.46, 122, 180],
    ["C", "-C N CA", 1.52, 111, phi],
    ["O", "N CA C", 1.23, 121, psi + 180],
    ...sideChain(resname, chi1, chi2),
  ]);
});
const cap = FIRST_RESIDUE + LOOP.length;
build("NME", cap, [amide("CA"), ["CH3", "-CA -C N", 1.46, 122, 180]]);
const ligands = CALCIUM_LIGANDS.map(positionOf);
const site = each((k) => ligands.reduce((sum, ligand) => sum + ligand[k], 0) / ligands.length);
console.log("TER");
put("CA", cap + 1, "CA", site);
console.log("END");

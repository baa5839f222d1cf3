import { beforeAll, describe, expect, test } from "vitest";
import { findProgram, workspace } from "./command.fixture.js";

const { enscope, run, write, read } = workspace();
const gmx = findProgram("GROMACS", ["gmx"], "--version");
const python = findProgram("MDAnalysis", ["python3"], "-c", "import MDAnalysis");

const gemmi = findProgram("Gemmi", ["python3"], "-c", "import gemmi");

/** The last atom's position in the last of three frames. */
let expected;

beforeAll(() => {
  for (const format of ["cif", "xtc", "dcd", "gro", "pdb", "xyz"])
    enscope("convert", "holo.tpr", "holo-1.xtc", `new.${format}`, "--frames", ":3");
  enscope(
    "coordinates",
    "holo.tpr",
    "holo-1.xtc",
    "--frames",
    "2:3",
    "--select",
    "index 3892",
    "--out",
    "out",
    "--no-report",
  );
  expected = read("out/coordinates/features.csv")
    .trim()
    .split(",")
    .slice(-3)
    .map((text) => expect.closeTo(Number(text), 2));
});

describe.skipIf(!gmx)("GROMACS", () => {
  test.each(["xtc", "gro", "pdb"])(
    "finds three frames of all atoms in %s, with their times and boxes",
    (format) => {
      const { status, stderr } = run(gmx, "check", "-f", `new.${format}`);
      expect([status, stderr]).toEqual([
        0,
        expect.stringMatching(/# Atoms +3893[^]*Time +3 +10\n[^]*Coords +3 +10\n[^]*Box +3 +10\n/),
      ]);
    },
  );

  test("unpacks the positions of XTC", () => {
    const [, position] = run(gmx, "dump", "-f", "new.xtc").stdout.match(/[^]*x\[ 3892\]=\{(.*)\}/);
    expect(position.split(",").map((text) => 10 * Number(text))).toEqual(expected);
  });
});

describe.skipIf(!python)("MDAnalysis", () => {
  const evaluate = (files, expression) => {
    const script = `import json, MDAnalysis\nu = MDAnalysis.Universe(*${JSON.stringify(files)})\nlast = u.trajectory[-1]\nprint(json.dumps(${expression}))`;
    const { stdout, stderr } = run(python, "-W", "ignore", "-c", script);
    return stdout ? JSON.parse(stdout) : stderr;
  };

  test.each(["xtc", "dcd", "pdb", "xyz"])("reads the last frame of %s", (format) => {
    expect(evaluate(["new.gro", `new.${format}`], "[last.frame, last.positions[-1].tolist()]")).toEqual([
      2,
      expected,
    ]);
  });

  test("reads the box and the time of DCD", () => {
    expect(
      evaluate(["new.pdb", "new.dcd"], "[round(last.time), last.dimensions[3:].round().tolist()]"),
    ).toEqual([130, [60, 60, 90]]);
  });

  test("reads PQR", () => {
    write(
      "in.pqr",
      "ATOM 1 N MET A 1 -111.921-126.307 10.410 -0.3000 1.8500\nATOM 2 CA MET A 1 1.0 2.0 3.0 0.21 2.275\n",
    );
    enscope("convert", "in.pqr", "new.pqr");
    const close = (...values) => values.map((value) => expect.closeTo(value, 4));
    expect(
      evaluate(["new.pqr"], "[u.atoms.charges.tolist(), u.atoms.radii.tolist(), last.positions[0].tolist()]"),
    ).toEqual([close(-0.3, 0.21), close(1.85, 2.275), close(-111.921, -126.307, 10.41)]);
  });
});

test.skipIf(!gemmi)("Gemmi reads the models, names and cell of mmCIF", () => {
  const script = `import gemmi
s = gemmi.read_structure("new.cif")
print([len(s), s[0].count_atom_sites(), round(s.cell.alpha), s[2]["A"][1].seqid.num, list(s[2].all())[-1].atom.pos.tolist()])`;
  expect(JSON.parse(run(gemmi, "-c", script).stdout)).toEqual([3, 3893, 60, 93, expected]);
});

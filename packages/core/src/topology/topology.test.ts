import { expect, test } from "vitest";
import { cube, systemOf } from "../ensemble/system.fixture.js";
import { AtomGroups, commonAtoms } from "../index.js";

test.each([
  ["ALA", "CA", "C"],
  ["ALA", "HG21", "H"],
  ["ALA", "1HB", "H"],
  ["MSE", "SE", "Se"],
  ["CA", "CA", "Ca"],
  ["SOD", "SOD", "Na"],
  ["LIG", "cl1x", "Cl"],
  ["SOL", "MW", ""],
  ["LIG", "LP1", ""],
])("in %s, an atom named %s is %j", (resname, name, element) => {
  const neighbor = resname === name ? "" : `\nA 1 ${resname} O 5 0 0`;
  expect(systemOf(`A 1 ${resname} ${name} 0 0 0${neighbor}`).select("index 0").text("element")).toEqual([
    element,
  ]);
});

test("a mass tells silicon from sulfur, and a repartitioned one does no harm", () => {
  const system = systemOf("A 1 LIG SID 0 0 0\nA 1 LIG HE 3 0 0", {
    numbers: { mass: Float64Array.of(28.086, 3.024) },
  });
  expect(system.select("all").text("element")).toEqual(["Si", "H"]);
});

test("each kind of guess is told once", () => {
  const system = systemOf("A 1 CYS SG 0 0 0\nA 1 CYS CB 1.8 0 0");
  for (const text of ["mass > 1", "n_bonds 1", "mass > 2", "fragment 0"]) system.select(text);
  expect(system.warnings.map((text) => text.split(" ")[0])).toEqual(["Elements", "Masses", "Bonds"]);
});

test("beads get no element, and their mass is an error, not 0", () => {
  const system = systemOf("A 1 ALA BB 0 0 0");
  expect(() => system.select("all").masses()).toThrow(/no mass/);
  expect(() => system.select("mass > 1")).toThrow(/no mass/);
  expect(system.warnings[0]).toMatch(/coarse-grained/);
});

test("a disulfide is found through the wall of the box, and waters stay apart", () => {
  const rows =
    "A 1 CYS SG 0.5 0 0\nA 9 CYS SG 18.45 0 0\n- 10 HOH O 5 5 5\n- 10 HOH H1 6 5 5\n- 11 HOH O 5 6.2 5\n- 11 HOH H1 5 7.2 5";
  const { topology } = systemOf(rows, { box: cube(20) });
  expect([...topology.molecules()]).toEqual([0, 0, 1, 1, 2, 2]);
});

test("a molecule's atoms need not follow each other", () => {
  const system = systemOf("A 1 L C 0 0 0\nA 2 L C 0 0 9\nA 3 L C 2 0 0", {
    numbers: { molecule: Float64Array.of(0, 1, 0) },
  });
  const groups = new AtomGroups(system.select("index 2"), "molecule");
  expect([[...groups.members], groups.extentOf(1), groups.extentOf(0)]).toEqual([[0, 2], 3, 0]);
});

test("atoms are named with their chain only where there are several", () => {
  const system = systemOf("A 36A GLY CA 0 0 0\nB 1 GLY CA 5 0 0\nB 1 GLY CA 9 0 0");
  expect(system.select("all").ids()).toEqual(["A.36A.CA", "B.1.CA", "B.1.CA#2"]);
  expect(system.select("chain A").ids()).toEqual(["36A.CA"]);
  expect(() =>
    commonAtoms([
      ["x", system.select("index 0")],
      ["y", system.select("index 1")],
    ]),
  ).toThrow(/"y" lacks.*36A.*residueOffset/);
});

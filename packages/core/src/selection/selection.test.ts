import { describe, expect, test } from "vitest";
import { cube, systemOf } from "../ensemble/system.fixture.js";

const ROWS = `
  A 1 GLY N 0 0 0
  A 1 GLY CA 1.45 0 0
  A 1 GLY C 2.9 0 0
  A 1 GLY O 2.9 1.3 0
  A 2 ALA N 4.2 0 0
  A 2 ALA CA 5.6 0 0
  A 2 ALA CB 5.6 1.5 0
  A 2 ALA HB1 5.6 2.5 0
  A 2A SER CA 9 0 0
  B -5 DA C5' 0 9 0
  - 7 CA CA 0 0 9
  - 8 HOH OW 19 0 0
  - 8 HOH HW1 19 1 0`;
const system = () => systemOf(ROWS, { box: cube(20), groups: new Map([["Two atoms", Int32Array.of(3, 1)]]) });
const select = (text, options) => [...system().select(text, { allowEmpty: true, ...options }).indices];

describe("a selection", () => {
  test.each([
    ["protein and name CA", [1, 5, 8]],
    ["NAME CA && !is_protein", [10]],
    ["backbone and resid 1", [0, 1, 2, 3]],
    ["sidechain", [6, 7]],
    ["water or ion or nucleicbackbone", [9, 10, 11, 12]],
    ["hetero and heavy", [10, 11]],
    ["element ca", [10]],
    ["name C5'", [9]],
    ["name H*", [7, 12]],
    ["name C[!A]", [6]],
    ["name 'H*'", []],
    ['name "C."', [1, 5, 6, 8, 10]],
    ["name =~ O", [3, 11]],
    ["rescode G and name != N", [1, 2, 3]],
    ["resid 2", [4, 5, 6, 7, 8]],
    ["resid 2A", [8]],
    ["resid -9:-2 7 to 7", [9, 10]],
    ["index 0-1 or bynum 13", [0, 1, 12]],
    ["resindex 2 or chainindex 1", [8, 9]],
    ["14 < mass < 15", [0, 4]],
    ["not prop abs x le 18", [11, 12]],
    ["n_bonds 3", [2]],
    ["bonded name CB", [5, 7]],
    ["byres name HW1", [11, 12]],
    ["same fragment as index 7", [0, 1, 2, 3, 4, 5, 6, 7]],
    ["group 'Two atoms'", [1, 3]],
    ["around 1.1 index 0", [11]],
    ["within 1.1 of index 0", [0, 11]],
    ["isolayer 1.1 1.5 index 0", [1, 12]],
    ["sphlayer 1 2 index 5", [4, 6]],
    ["point 0 0 9 0.5", [10]],
    ["cyzone 0.5 10 1 index 0", [10]],
    ["around 5 none", []],
  ])("%s", (text, expected) => expect(select(text)).toEqual(expected));

  test("reaches through the wall of the box only with pbc", () => {
    expect(select("around 1.1 index 0", { pbc: false })).toEqual([]);
  });

  test.each([
    ["name N or name CA and resid 2", [0, 4, 5, 8], "name N or (name CA and resid 2)"],
    ["around 1.2 resid 8 and name OW", [0, 12], "around 1.2 (resid 8 and name OW)"],
  ])("%s warns of how it is read", (text, expected, reading) => {
    const own = system();
    expect([...own.select(text).indices]).toEqual(expected);
    expect(own.warnings.join()).toContain(reading);
  });

  test.each([
    ["name CA resid 5", /column 9.*keyword among the values[^]*\n {12}\^$/],
    ["protien", /column 1.*Did you mean "protein"/],
    ["(name CA", /closing parenthesis/],
    ["resid 5:1", /runs backwards/],
    ["around -1 all", /negative/],
    ["residue 5", /"resid".*"resindex"/],
    ["chainid 0", /chainindex/],
    ["smarts c1ccccc1", /not supported/],
    ["charge > 0", /"charge".*test\.pdb/],
    ["group Nothing", /Two atoms/],
    ["resid 99", /matches no atoms.*-5 to 8/],
    [`${"(".repeat(100000)}all`, /nested 200 deep/],
  ])("error %#", (text, message) => expect(() => system().select(text)).toThrow(message));

  test("a pattern that would backtrack for ever is answered", () => {
    const long = systemOf(`A 1 LIG ${"a".repeat(60)} 0 0 0`);
    expect(long.select('name "(a+)+(a*)*b"', { allowEmpty: true }).length).toBe(0);
  });
});

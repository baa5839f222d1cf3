import { expect, test } from "vitest";
import { atomsIn, peptide } from "../frames.fixture.js";
import { selfDistances } from "../index.js";

const row = ({ tables }) => tables.features.stored.map((column) => column[0]);

test("distances are minimum images, unless pbc is off", async () => {
  const ensemble = await atomsIn([[[1, 0, 0], [19, 0, 0], [1, 3, 4], 20]]);
  expect(row(await selfDistances(ensemble, { select: "all" }))).toEqual([2, 5, Math.fround(Math.sqrt(29))]);
  expect(row(await selfDistances(ensemble, { select: "all", pbc: false }))[0]).toBe(18);
});

test("a distance that spans half the box is doubtful, and one that nearly does gets a warning", async () => {
  const chain = await atomsIn([[[1, 0, 0], [7.3, 0, 0], [13.6, 0, 0], 22]]);
  const { tables, warnings } = await selfDistances(chain, { select: "all" });
  expect(tables.features.features.map(({ doubtful }) => doubtful)).toEqual([undefined, true, undefined]);
  expect(warnings).toEqual([]);
  expect(
    (await selfDistances(await atomsIn([[[0, 0, 0], [9.5, 0, 0], 20]]), { select: "all" })).warnings.join(),
  ).toMatch(/45%.*unwrap/);
});

test("neighbouring Cα atoms are 3.8 Å apart, and minSeparation leaves them out", async () => {
  const ensemble = await peptide();
  const { features } = (await selfDistances(ensemble)).tables;
  expect(features.features[0]).toMatchObject({
    name: "dist_93.CA_94.CA",
    label: "ASP93 CA – LYS94 CA",
    unit: "Å",
  });
  expect(Math.abs(features.values(0)[0] - 3.8)).toBeLessThan(0.25);
  expect(
    (await selfDistances(ensemble, { minSeparation: 11 })).tables.features.features.map(({ name }) => name),
  ).toEqual(["dist_93.CA_104.CA"]);
});

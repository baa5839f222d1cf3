import { expect, test } from "vitest";
import { atomsIn, peptide } from "../frames.fixture.js";
import { atoms, bonds, box, coordinates, count } from "../index.js";

test("a TPR file gives TIP3P its published charge and Lennard-Jones well", async () => {
  const { tables } = await atoms(await peptide(), { select: "name OW" });
  // Jorgensen et al., J. Chem. Phys. 79, 926 (1983)
  const [oxygen] = tables.atoms.objects(1);
  expect(oxygen).toMatchObject({ element: "O", resname: "SOL", charge: -0.834, molecule: 2, radius: NaN });
  expect(oxygen.sigma).toBeCloseTo(3.1506, 3);
  expect(oxygen.epsilon).toBeCloseTo(0.6364, 3);
  expect(tables.lj.objects()).toMatchObject([{ a: oxygen.lj_type, b: oxygen.lj_type, sigma: oxygen.sigma }]);
});

test("each water has two bonds of its rigid length, within the grid of the example", async () => {
  const ensemble = await peptide();
  const table = (await bonds(ensemble, { select: "water" })).tables.bonds;
  expect(table.length).toBe(2 * ensemble.select("name OW").length);
  expect(table.numbers("length").reduce((a, b) => a + b) / table.length).toBeCloseTo(0.9572, 2);
  expect(new Set(table.text("source"))).toEqual(new Set(["file"]));
});

test("box is empty in a frame without one", async () => {
  const { features } = (await box(await atomsIn([[[0, 0, 0], 10], [[0, 0, 0]]]))).tables;
  expect(["volume", "gamma", "by"].map((name) => [...features.values(name)])).toEqual([
    [1000, NaN],
    [90, NaN],
    [10, NaN],
  ]);
});

test("count selects anew in every frame, and coordinates only in the first", async () => {
  const ensemble = await atomsIn([
    [
      [1, 0, 0],
      [9, 0, 0],
    ],
    [
      [8, 0, 0],
      [9, 0, 0],
    ],
    [
      [1, 0, 0],
      [2, 0, 0],
    ],
  ]);
  expect([...(await count(ensemble, { select: "x < 5" })).tables.features.values("atoms")]).toEqual([
    1, 0, 2,
  ]);
  const { features } = (await coordinates(ensemble, { select: "x < 5" })).tables;
  expect([features.features.map(({ name }) => name), [...features.values("x_0")]]).toEqual([
    ["x_0", "y_0", "z_0"],
    [1, 8, 1],
  ]);
  await expect(coordinates(ensemble, { quantity: "force" })).rejects.toThrow(/Frame 0.*has no forces/);
});

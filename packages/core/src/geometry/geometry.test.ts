import { Random } from "@enscope/kernels";
import { expect, test } from "vitest";
import {
  Box,
  CellList,
  evenlySpaced,
  PointTree,
  RigidMotion,
  rotateVectors,
  separation,
  Superposition,
} from "../index.js";

const seeds = Array.from({ length: 25 }, (_, seed) => seed);
const cloud = (random, count, size) =>
  Float64Array.from({ length: 3 * count }, () => size * (random.uniform() - 0.5));

function randomMotion(random) {
  const motion = new RigidMotion();
  motion.setAxisAngle(cloud(random, 1, 1), 6.28 * random.uniform());
  motion.to.set(cloud(random, 1, 30));
  return motion;
}

/** Sheared by up to a whole box, and turned. */
function skewedBox(random) {
  const [a, b, c] = [0, 1, 2].map(() => 10 + 10 * random.uniform());
  const [xy, xz, yz] = cloud(random, 1, 2);
  const vectors = Float64Array.of(a, 0, 0, a * xy, b, 0, a * xz, b * yz, c);
  rotateVectors(vectors, randomMotion(random).rotation);
  return new Box(vectors);
}

function shortestSquare(v, { vectors: h }) {
  let least = Infinity;
  for (let i = -9; i <= 9; i++)
    for (let j = -7; j <= 7; j++)
      for (let k = -5; k <= 5; k++) {
        const x = v[0] + i * h[0] + j * h[3] + k * h[6];
        const y = v[1] + i * h[1] + j * h[4] + k * h[7];
        const z = v[2] + i * h[2] + j * h[5] + k * h[8];
        least = Math.min(least, x * x + y * y + z * z);
      }
  return least;
}

test.each(seeds)("the minimum image is the shortest of all images (seed %i)", (seed) => {
  const random = new Random(seed);
  const box = skewedBox(random);
  for (let i = 0; i < 40; i++) {
    const v = cloud(random, 1, 40);
    expect(separation([0, 0, 0, ...v], 0, 1, box, new Float64Array(3))).toBeCloseTo(
      shortestSquare(v, box),
      8,
    );
  }
});

test.each(seeds)("the cell list finds what brute force finds (seed %i)", (seed) => {
  const random = new Random(seed);
  const box = seed % 5 === 0 ? undefined : skewedBox(random);
  const xyz = cloud(random, 200, 50);
  const cutoff = [0.5, 3, 7, 12, 100][Math.floor(seed / 5)];
  const members = evenlySpaced(200, 150);
  const cells = new CellList().build(xyz, members, cutoff, box);
  const step = new Float64Array(3);
  for (let i = 0; i < 200; i += 3) {
    const count = cells.near(xyz, i);
    const expected = members.filter((j) => separation(xyz, i, j, box, step) <= cutoff ** 2);
    expect(cells.atoms.slice(0, count).sort()).toEqual(expected);
    if (count > 0) expect(cells.squares[0]).toBeCloseTo(separation(xyz, i, cells.atoms[0], box, step), 8);
    expect(cells.anyNear(xyz, i)).toBe(count > 0);
  }
});

test.each([1, 8, 9, 100, 1000])("a tree of %i points finds the nearest", (count) => {
  const random = new Random(count);
  // Whole numbers make many ties, which is hard for the tree's median.
  const points = cloud(random, count, 12).map(Math.round);
  const tree = new PointTree().build(points);
  for (let i = 0; i < 50; i++) {
    const [x, y, z] = cloud(random, 1, 30);
    const squareTo = (j) =>
      (points[3 * j] - x) ** 2 + (points[3 * j + 1] - y) ** 2 + (points[3 * j + 2] - z) ** 2;
    expect(squareTo(tree.nearest(x, y, z))).toBe(Math.min(...Array.from(evenlySpaced(count), squareTo)));
  }
});

test("a rhombic dodecahedron has its known volume, and placeholders are no box", () => {
  const box = new Box(Box.vectorsOf([10, 10, 10, 60, 60, 90]));
  expect(box.volume).toBeCloseTo(1000 / Math.SQRT2, 9);
  expect([...box.cell()].map(Math.round)).toEqual([10, 10, 10, 60, 60, 90]);
  expect([box.set(Box.vectorsOf([1, 1, 1, 90, 90, 90])), box.set(new Float64Array(9))]).toEqual([
    false,
    false,
  ]);
});

test.each(seeds.slice(0, 8))(
  "superposition undoes a rigid motion, but not a reflection (seed %i)",
  (seed) => {
    const random = new Random(seed);
    const reference = cloud(random, 12, 20);
    const mobile = reference.slice();
    randomMotion(random).apply(mobile);
    const fit = new Superposition();
    expect(fit.fit(mobile, reference, cloud(random, 4, 1).map(Math.abs))).toBeLessThan(1e-5);
    fit.apply(mobile);
    mobile.forEach((value, i) => expect(value).toBeCloseTo(reference[i], 8));
    expect(
      fit.fit(
        reference.map((value) => -value),
        reference,
      ),
    ).toBeGreaterThan(1);
  },
);

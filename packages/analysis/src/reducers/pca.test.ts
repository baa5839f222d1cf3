import { expect, test } from "vitest";
import { pca } from "../index.js";
import { tableOf } from "../rows/tables.fixture.js";

const near = (values) => values.map((value) => expect.closeTo(value, 10));
/** 5 to each side along (3, 4)/5, and 1 across, about (10, 20). */
const CROSS = [
  [13, 24],
  [7, 16],
  [10.8, 19.4],
  [9.2, 20.6],
];

test("the components of a cross are its arms", async () => {
  const { tables, warnings } = await pca(tableOf({ a: CROSS }));
  expect([...tables.variance.numbers("variance")]).toEqual(near([50 / 3, 2 / 3]));
  expect([...tables.loadings.numbers("c1"), ...tables.loadings.numbers("c2")]).toEqual(
    near([0.6, 0.8, 0.8, -0.6]),
  );
  expect([...tables.projection.values("c1")]).toEqual(near([5, -5, 0, 0]));
  expect(tables.variance.numbers("offset")[0]).toBeCloseTo(22, 10);
  expect(warnings.join()).toMatch(/only 2 components, not 8/);
});

test("rows outside the fitted groups are projected, and change nothing", async () => {
  const { tables } = await pca(tableOf({ a: CROSS, b: [[70, 100]] }), { fitGroups: "a", components: 1 });
  expect([...tables.projection.values("c1")]).toEqual(near([5, -5, 0, 0, 100]));
});

test("angles on both sides of 180° are neighbours", async () => {
  const { tables } = await pca(tableOf({ a: [179, -179, 0] }, [{ name: "phi", period: 360 }]), {
    components: 1,
  });
  const [first, second] = tables.projection.values("c1");
  expect(first).toBeCloseTo(second, 10);
  expect(tables.loadings.text("feature")).toEqual(["cos_phi", "sin_phi"]);
});

test("an empty cell is an error that names its column", async () => {
  await expect(
    pca(
      tableOf({
        a: [
          [1, 2],
          [2, NaN],
          [3, 1],
        ],
      }),
    ),
  ).rejects.toThrow(/"v1" has an empty cell in row 1/);
});

import { Random } from "@enscope/kernels";
import { expect, test } from "vitest";
import { kmeans, representatives } from "../index.js";
import { repeat, tableOf } from "../rows/tables.fixture.js";

const LINE = tableOf({ a: [0, 2], b: [10, 11, 15] });

test("clusters are numbered by size, with their inertia and silhouette", async () => {
  const { tables } = await kmeans(LINE, { clusters: 2 });
  expect([...tables.clusters.values("cluster")]).toEqual([1, 1, 0, 0, 0]);
  expect([...tables.centroids.numbers("v0")]).toEqual([12, 1]);
  expect([...tables.populations.numbers("share")]).toEqual([0, 1, 1, 0]);
  const silhouette = (10 / 12 + 8 / 10 + 6 / 9 + 7.5 / 10 + 9.5 / 14) / 5;
  expect(tables.scan.objects()).toEqual([
    { clusters: 2, inertia: expect.closeTo(16, 10), silhouette: expect.closeTo(silhouette, 10) },
  ]);
});

test("auto finds four blobs", async () => {
  const random = new Random(3);
  const blobs = tableOf({
    a: repeat(200, (i) => [20 * (i % 2) + random.normal(), 20 * ((i >> 1) % 2) + random.normal()]),
  });
  expect([...(await kmeans(blobs, { clusters: "auto" })).tables.summary.numbers("size")]).toEqual([
    50, 50, 50, 50,
  ]);
});

test("more clusters than distinct rows is an error", async () => {
  await expect(kmeans(tableOf({ a: [1, 1, 2] }))).rejects.toThrow(/3 clusters.*2 are distinct/);
});

test("a representative is the row nearest its group's mean; of equals, the earlier", async () => {
  const groups = (await kmeans(LINE, { clusters: 2 })).tables.clusters;
  const { tables } = await representatives({ features: LINE, groups });
  expect(tables.representatives.objects()).toMatchObject([
    { group: "0", ensemble: "b", frame: 1, file: "" },
    { group: "1", ensemble: "a", frame: 0, file: "" },
  ]);
});

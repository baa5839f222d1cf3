import { Random } from "@enscope/kernels";
import { expect, test } from "vitest";
import { divergence, selectFeatures } from "../index.js";
import { repeat, tableOf } from "../rows/tables.fixture.js";

const sum = (values) => values.reduce((a, b) => a + b, 0);
const mean = (values) => sum(values) / values.length;
const best = async (table, options) => (await divergence(table, options)).tables.divergence.objects(1)[0];

/** The definition, with none of the kernels' short cuts. */
function plainDistance(a, b, bins) {
  const [min, max] = [Math.min(...a, ...b), Math.max(...a, ...b)];
  const [p, q] = [a, b].map((side) =>
    repeat(
      bins,
      (bin) =>
        side.filter((x) => Math.min(bins - 1, Math.floor(((x - min) / (max - min)) * bins)) === bin).length /
        side.length,
    ),
  );
  const term = (x, y) => (x > 0 ? (x * Math.log2((2 * x) / (x + y))) / 2 : 0);
  return Math.sqrt(sum(p.map((x, i) => term(x, q[i]) + term(q[i], x))));
}

test("half an overlap is half a bit", async () => {
  const row = await best(tableOf({ a: [0, 1], b: [1, 2, NaN] }), { bins: 3 });
  expect(row).toMatchObject({ ks: 0.5, mean_a: 0.5, mean_b: 1.5, difference: 1 });
  expect(row.js_divergence).toBeCloseTo(0.5, 12);
});

test.each([5, 17, 50, 70])(
  "with %i bins, noise, p-value and gap are those of all dealings of the runs",
  async (bins) => {
    const random = new Random(bins);
    const runs = repeat(7, (run) =>
      repeat(20 + 9 * run, () => Math.round(20 * (random.normal() + 0.1 * run))),
    );
    const row = await best(
      tableOf(Object.fromEntries(runs.map((run, i) => [`${i < 3 ? "a" : "b"} ${i}`, run]))),
      { bins },
    );
    const sides = (mask) => [1, 0].map((side) => runs.filter((_, i) => ((mask >> i) & 1) === side).flat());
    const masks = repeat(128, (mask) => mask).filter(
      (mask) => mask.toString(2).replaceAll("0", "").length === 3,
    );
    const [own, ...others] = masks.map((mask) => plainDistance(...sides(mask), bins));
    const [a, b] = sides(0b111);
    const below = (side, x) => side.filter((value) => value <= x).length / side.length;
    expect(row.js_distance).toBeCloseTo(own, 10);
    expect(row.noise).toBeCloseTo(mean(others), 10);
    expect(row.p_value).toBeCloseTo((1 + others.filter((other) => other >= own).length) / 35, 12);
    expect(row.ks).toBeCloseTo(Math.max(...[...a, ...b].map((x) => Math.abs(below(a, x) - below(b, x)))), 12);
  },
);

test("without a difference, about a tenth of the features reach the least p-value of three runs a side", async () => {
  const random = new Random(1);
  const runs = repeat(6, (run) => [
    `${"ab"[Math.floor(run / 3)]} ${run}`,
    repeat(30, () => repeat(1000, () => random.normal())),
  ]);
  const pValues = (
    await divergence(tableOf(Object.fromEntries(runs)), { bins: 10 })
  ).tables.divergence.numbers("p_value");
  expect(Math.min(...pValues)).toBe(0.1);
  expect(Math.abs(pValues.filter((p) => p === 0.1).length - 100)).toBeLessThan(30);
});

test("angles differ the short way round", async () => {
  const row = await best(tableOf({ a: [170, 176], b: [-170, -176] }, [{ name: "phi", period: 360 }]));
  expect(row.difference).toBeCloseTo(14, 10);
});

test("the findings name no doubtful feature, though it ranks first", async () => {
  const table = tableOf(
    {
      a: [
        [0, 0],
        [1, 1],
      ],
      b: [
        [8, 3],
        [9, 4],
      ],
    },
    [{ name: "cut", doubtful: true }, { name: "sound" }],
  );
  const result = await divergence(table);
  const told = divergence.definition
    .findings(result, { inputs: { features: table }, options: { bins: 50 } })
    .join(" ");
  expect(result.tables.divergence.text("feature")).toEqual(["cut", "sound"]);
  expect(told).toMatch(/sound is 3\.0/);
  expect(told).not.toMatch(/cut is/);
});

test("select-features keeps the best, in order of rank", async () => {
  const features = tableOf({
    a: [
      [0, 0, 0],
      [1, 1, 1],
    ],
    b: [
      [0, 5, 9],
      [1, 6, 9],
    ],
  });
  const ranking = (await divergence(features)).tables.divergence;
  expect(
    (await selectFeatures({ features, ranking }, { top: 2 })).tables.features.features.map(
      ({ name }) => name,
    ),
  ).toEqual(["v2", "v1"]);
});

test.each([
  [{ a: [1, 2] }, {}, /Two groups are needed/],
  [{ a: [1], b: [2] }, { a: "c" }, /no group "c".*a and b/],
  [{ a: [1], b: [2] }, { a: "a", b: "a" }, /on both sides/],
])("sides %# are refused", (runs, options, message) =>
  expect(divergence(tableOf(runs), options)).rejects.toThrow(message),
);

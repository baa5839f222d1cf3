import { expect, test } from "vitest";
import { Bins, difference, moments, safeFileNames } from "../index.js";

test("moments pass over missing values, and keep their digits far from 0", () => {
  expect(moments(Float64Array.of(NaN, 1e9 + 1, 1e9 + 2, NaN, 1e9 + 3))).toEqual({
    count: 3,
    mean: 1e9 + 2,
    sd: 1,
  });
});

test("angles are averaged and subtracted round the circle", () => {
  expect(moments(Float64Array.of(160, -170), 360).mean).toBeCloseTo(175, 10);
  expect(difference(170, -170, 360)).toBe(20);
});

test("the greatest value falls in the last bin", () => {
  const values = Float64Array.of(0, 1, 2, 3, 4, NaN);
  expect([...Bins.spanning(values, 2).tally(values)]).toEqual([2, 3]);
});

test("names for files cannot leave a folder or meet on a disk that ignores case", () => {
  expect(safeFileNames(["../x", "Apo", "apo", "a'b\"c"])).toEqual(["_._x", "Apo", "apo_2", "a_b_c"]);
});

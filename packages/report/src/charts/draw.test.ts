import { expect, test } from "vitest";
import draw from "./draw.js";

test("a chart's bytes do not depend on what its thread drew before", async () => {
  const spec = JSON.stringify({
    data: { values: [{ x: 1 }, { x: 2 }] },
    mark: { type: "point", clip: true },
    encoding: { x: { field: "x", type: "quantitative" }, color: { field: "x", type: "quantitative" } },
  });
  const { svg } = await draw(spec);
  expect(svg).toMatch(/<linearGradient/);
  expect(svg).toMatch(/<clipPath/);
  expect((await draw(spec)).svg).toBe(svg);
});

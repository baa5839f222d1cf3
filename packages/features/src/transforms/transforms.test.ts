import { separation } from "@enscope/core";
import { expect, test } from "vitest";
import { atomsIn, largestGap, peptide, positionsOf } from "../frames.fixture.js";
import { center, fit, nojump, rotate, selfDistances, translate, unwrap, wrap } from "../index.js";

const distances = async (opening, options) =>
  (await selfDistances(await opening, { select: "name CA", ...options })).tables.features.stored;
const TURN = rotate({ angle: 70, direction: [1, 2, 3], select: "protein" });
/** Moves the peptide onto a corner of the cell, which then cuts it. */
const BREAK = [center({ select: "protein", to: "origin" }), wrap()];

test("a quarter turn about z is counter-clockwise", async () => {
  const turned = atomsIn([[[2, 1, 5]]], [rotate({ angle: 90, direction: [0, 0, 7], point: [1, 1, 0] })]);
  expect(await positionsOf(turned)).toEqual([[1, 2, 5]]);
});

test("translate moves only its selection", async () => {
  const moved = atomsIn(
    [
      [
        [0, 0, 0],
        [1, 1, 1],
      ],
    ],
    [translate({ vector: [1, 2, 3], select: "index 1" })],
  );
  expect(await positionsOf(moved)).toEqual([[0, 0, 0, 2, 3, 4]]);
});

test.each([
  [{}, [1, 5, 5, 9, 5, 5]],
  [{ to: "origin", weights: [3, 1], axes: "x" }, [-2, 2, 2, 6, 2, 2]],
  [{ periodic: true, to: [10, 0, 0], axes: "yz" }, [1, 0, 0, 9, 0, 0]],
])("center with %j", async (options, expected) => {
  expect(
    await positionsOf(atomsIn([[[1, 2, 2], [9, 2, 2], 10]], [center({ select: "all", ...options })])),
  ).toEqual([expected]);
});

test("the circular mean finds a droplet that lies across the boundary", async () => {
  const centred = atomsIn([[[2, 5, 5], [9, 5, 5], 10]], [center({ select: "all", periodic: true }), wrap()]);
  expect(await positionsOf(centred)).toEqual([[6.5, 5, 5, 3.5, 5, 5]]);
});

test("the box turns with the atoms, so periodic distances stay", async () => {
  expect(
    largestGap(await distances(peptide(...BREAK, TURN, wrap())), await distances(peptide())),
  ).toBeLessThan(1e-4);
});

test("unwrap mends what the box has cut, also after a turn", async () => {
  const whole = await distances(peptide(), { select: "protein and heavy", pbc: false });
  const after = async (...transforms) =>
    largestGap(await distances(peptide(...transforms), { select: "protein and heavy", pbc: false }), whole);
  expect(await after(...BREAK)).toBeGreaterThan(10);
  expect(await after(...BREAK, TURN, unwrap())).toBeLessThan(1e-4);
});

test("together brings the ion back to its peptide", async () => {
  const apart = (...more) => distances(peptide(...BREAK, unwrap(), ...more), { pbc: false });
  const whole = await distances(peptide(), { pbc: false });
  expect(largestGap(await apart(), whole)).toBeGreaterThan(10);
  expect(largestGap(await apart(unwrap({ select: "not water", together: true })), whole)).toBeLessThan(1e-4);
});

test.each(["triclinic", "compact", "molecular"])(
  "wrap into the %s cell leaves each water in its region",
  async (cell) => {
    const { frame, topology } = await peptide(
      TURN,
      translate({ vector: [31, -77, 12], select: "water" }),
      wrap({ cell, around: "resid 95", select: "name OW" }),
    );
    const solute = [...topology.resids.keys()].filter((atom) => topology.resids[atom] === 95);
    const middle = [0, 1, 2].map(
      (axis) => solute.reduce((sum, atom) => sum + frame.xyz[3 * atom + axis], 0) / solute.length,
    );
    const xyz = [...frame.xyz, ...middle];
    const v = new Float64Array(3);
    const targets = cell === "molecular" ? solute : [topology.atomCount];
    const { codes, values } = topology.text("name");
    for (const atom of [...codes.keys()].filter((atom) => values[codes[atom]] === "OW")) {
      const nearest = (box) => Math.min(...targets.map((target) => separation(xyz, target, atom, box, v)));
      if (cell !== "triclinic") expect(nearest()).toBeCloseTo(nearest(frame.box), 2);
      else {
        nearest();
        frame.box.toFractions(v);
        expect(Math.max(...v.map(Math.abs))).toBeLessThan(0.50001);
      }
    }
  },
);

test.each([
  ["lattice", [9, 13, 16]],
  ["toroidal", [9, 13, 16]],
])("nojump on the %s follows an atom over the wall", async (scheme, expected) => {
  const frames = await positionsOf(
    atomsIn(
      [
        [[9, 0, 0], 10],
        [[3, 0, 0], 10],
        [[6, 0, 0], 10],
      ],
      [nojump({ scheme })],
    ),
  );
  expect(frames.map(([x]) => x)).toEqual(expected);
});

test("when the box grows, only the lattice scheme moves a resting atom", async () => {
  const last = async (scheme) =>
    (
      await positionsOf(
        atomsIn(
          [
            [[9, 0, 0], 10],
            [[1, 0, 0], 10],
            [[1, 0, 0], 11],
          ],
          [nojump({ scheme })],
        ),
      )
    )[2][0];
  expect([await last("lattice"), await last("toroidal")]).toEqual([12, 11]);
});

test("nojump and unwrap say when they cannot do their job", async () => {
  const warnings = [];
  const warn = (message) => warnings.push(message);
  await positionsOf(
    atomsIn(
      [
        [[0, 0, 0], 10],
        [[4.8, 0, 0], 10],
        [[0, 0, 0], 10],
      ],
      [nojump()],
      warn,
    ),
  );
  await positionsOf(atomsIn([[[0, 0, 0]], [[1, 0, 0]]], [unwrap()], warn));
  expect(warnings.filter((text) => !text.includes("guessed"))).toEqual([
    expect.stringMatching(/too far apart/),
    expect.stringMatching(/no box/),
  ]);
});

test("a fit brings a turned copy back, and one in a plane keeps the heights", async () => {
  const first = [
    [0, 0, 0],
    [4, 0, 0],
    [0, 2, 1],
  ];
  const frames = [first, first.map(([x, y, z]) => [10 - y, x, z + 3])];
  const second = async (options) =>
    (await positionsOf(atomsIn(frames, [fit({ select: "all", ...options })])))[1];
  expect(await second({})).toEqual(first.flat());
  expect(await second({ plane: "xy" })).toEqual([0, 0, 3, 4, 0, 3, 0, 2, 4]);
  expect((await second({ rotate: false })).slice(0, 3)).toEqual([2, -0.667, 0]);
});

test("a few atoms come out as in the whole frame, and the water after them is not decoded", async () => {
  const ensemble = await peptide(
    ...BREAK,
    unwrap(),
    wrap({ per: "molecule", cell: "compact" }),
    fit({ select: "backbone" }),
    nojump(),
  );
  const few = await positionsOf(ensemble, "index 0:9");
  expect(few).toEqual((await positionsOf(ensemble)).map((frame) => frame.slice(0, 30)));
  for await (const frame of ensemble.frames({ atoms: ensemble.select("index 0:9") }))
    expect(frame.atomCount).toBe(ensemble.select("protein").length);
});

test.each([
  [rotate({ angle: 1, direction: [0, 0, 0], point: [0, 0, 0] }), /"direction".*cannot be zero/],
  [rotate({ angle: 1, direction: [0, 0, 1] }), /exactly one of "point" and "select"/],
  [translate({ vector: [1, 2] }), /"vector"/],
  [center({ select: "all", weights: [1] }), /"weights" has 1 number.*2 atoms/],
  [center({ select: "all", weights: [1, -1] }), /add up to 0/],
  [center({ select: "all", to: "box" }), /"to: box" needs a periodic box/],
  [wrap(), /wrap needs a periodic box/],
  [wrap({ cell: "molecular" }), /needs "around"/],
  [fit({ select: "all" }), /at least three/],
  [fit({ select: "all", referenceSelect: "index 0" }), /2 atoms.*1 atom/],
])("%j is refused", async (transform, message) => {
  await expect(
    atomsIn(
      [
        [
          [0, 0, 0],
          [5, 0, 0],
        ],
      ],
      [transform],
    ),
  ).rejects.toThrow(message);
});

import { Random } from "@enscope/kernels";
import { describe, expect, test } from "vitest";
import { fileOf, largestGap, readAll, TEXTS } from "../formats/samples.fixture.js";
import { write } from "../index.js";

/** A random walk of atoms, some close together and some far apart, in a triclinic box. */
function randomTrajectory(seed, size = 40) {
  const random = new Random(seed);
  const count = [1, 9, 10, 11, 300][seed % 5];
  const frames = [0, 1, 2].map((frame) => {
    let at = [0, 0, 0];
    const atoms = Array.from({ length: count }, () => {
      const far = random.uniform() < 0.2;
      at = at.map((x) => (far ? size * (random.uniform() - 0.5) : x + 2 * (random.uniform() - 0.5)));
      return `C ${at.map((x) => x.toFixed(5)).join(" ")}\n`;
    });
    return `${count}\nLattice="30 0 0 10 31 0 -5 8 32" Time=${20 + 10 * frame}\n${atoms.join("")}`;
  });
  return readAll({ name: "a", topology: fileOf("a.xyz", frames.join("")) });
}

async function roundTrip(ensemble, options) {
  const { files, tables, warnings } = await write(ensemble, options);
  const [name] = tables.files.text("file");
  expect(tables.files.numbers("bytes")[0]).toBe(files[name].length);
  const [file, topology] = [name, "a.cif"].map((own) => files[own] && fileOf(own, files[own]));
  return {
    ...(await readAll(topology && name !== "a.cif" ? { topology, trajectory: file } : { topology: file })),
    told: warnings,
    text: String(Buffer.from(files[name])),
  };
}

describe.each([
  ["pdb", 5.1e-4],
  ["cif", 5.1e-4],
  ["gro", 5.1e-3],
  ["xyz", 1e-5],
  ["xtc", 5.1e-3],
  ["dcd", 0],
])("%s", (format, tolerance) => {
  test.each([0, 1, 2, 3, 4, 9])("keeps positions, box and times (seed %i)", async (seed) => {
    const source = await randomTrajectory(seed);
    const { frames } = await roundTrip(source.ensemble, {
      format,
      gzip: seed === 9 && format !== "xtc" && format !== "dcd",
    });
    expect(frames).toHaveLength(3);
    frames.forEach(({ xyz, box, time }, i) => {
      expect(largestGap(xyz, source.frames[i].xyz)).toBeLessThanOrEqual(tolerance);
      expect(largestGap(box.vectors, source.frames[i].box.vectors)).toBeLessThan(5e-3);
      if (format !== "cif") expect(time).toBeCloseTo(20 + 10 * i, 4);
    });
  });
});

// These reach the triples of more than 50 bits, and the ranges that are stored axis by axis.
test.each([
  [40, 1],
  [40, 1e-5],
  [3e3, 1e-3],
  [4e5, 1e-2],
])("XTC keeps a system of %d Å on a grid of %d Å", async (size, precision) => {
  const source = await randomTrajectory(4, size);
  const { frames } = await roundTrip(source.ensemble, { format: "xtc", precision });
  expect(largestGap(frames[2].xyz, source.frames[2].xyz)).toBeLessThan(precision / 2 + 1e-7 * size);
});

test("a few atoms of an XTC frame are decoded as in the whole frame, and no others can be read", async () => {
  const { ensemble, frames } = await roundTrip((await randomTrajectory(4)).ensemble, { format: "xtc" });
  for (let first = 100; first < 120; first++) {
    const atoms = ensemble.select(`index 0 ${first} ${first + 1} ${first + 150}`);
    for await (const frame of ensemble.frames({ atoms })) {
      expect(frame.positions(atoms)).toEqual(frames[frame.number].positions(atoms));
      expect(() => frame.positions(ensemble.select("index 50"))).toThrow(/did not list/);
    }
  }
});

test.each(["pdb", "cif", "pqr", "gro"])("%s keeps names and residues", async (format) => {
  const { ensemble } = await readAll({
    name: "a",
    topology: fileOf("a.pqr", TEXTS.pqr.replaceAll("H2", "H2'").replaceAll("A2 ", "A12345 ")),
    frames: { stop: 1 },
  });
  const back = (await roundTrip(ensemble, { format })).ensemble.select("all");
  expect(back.ids()).toEqual(["1.O", "1.H1", "1.H2'", "12345.NA"]);
  expect(back.text("resname")).toEqual(["HOH", "HOH", "HOH", "NA"]);
  if (format === "pqr")
    expect([...back.charges(), ...back.radii()]).toEqual([-0.8, 0.4, 0.4, 1, 1.5, 1.5, 1.5, 1.5]);
});

test("what a format cannot hold is refused, or warned of", async () => {
  const { ensemble: far } = await randomTrajectory(4, 4e5);
  await expect(write(far, { format: "pdb" })).rejects.toThrow(/does not fit.*cif/);
  await expect(write(far, { format: "xtc", precision: 1e-6 })).rejects.toThrow(/too large.*precision/);
  await expect(write(far, { format: "pqr" })).rejects.toThrow(/one frame, but there are 3/);
  await expect(write(far, { format: "xtc", gzip: true })).rejects.toThrow(/text formats only/);
  await expect(write(far, { format: "tpr" })).rejects.toThrow(/tpr cannot be written/);
  const turned = await readAll({
    name: "a",
    topology: fileOf("a.xyz", '1\nLattice="0 9 0 -9 0 0 0 0 9"\nC 0 0 0\n'),
  });
  expect((await roundTrip(turned.ensemble, { format: "dcd" })).told.join()).toMatch(
    /periodic images.*will be wrong/,
  );
});

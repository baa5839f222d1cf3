import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { Random } from "@enscope/kernels";
import { expect, test } from "vitest";
import { write } from "../index.js";
import { BINARIES, fileOf, readAll, TEXTS } from "./samples.fixture.js";

const ROUNDS = Number(process.env.ENSCOPE_FUZZ_ROUNDS ?? 300);
const example = (name) =>
  fileOf(name, readFileSync(new URL(`../../../cli/example/${name}`, import.meta.url)));
const { ensemble } = await readAll({
  name: "a",
  topology: example("holo.tpr"),
  trajectory: example("holo-1.xtc"),
  frames: { stop: 2 },
});
const written = async (format) =>
  (await write(ensemble, { format, select: "index 0:39" })).files[`a.${format}`];

const SAMPLES = {
  ...TEXTS,
  ...BINARIES,
  xtc: await written("xtc"),
  dcd: await written("dcd"),
  tpr: example("holo.tpr").content,
  "pdb.gz": gzipSync(TEXTS.pdb),
};

function damage(sample, random) {
  const bytes = Buffer.from(sample);
  // A TPR file's structure lies in its first third.
  const place = () => random.below(Math.min(bytes.length, 45000));
  const kind = random.below(4);
  if (kind === 0) return bytes.subarray(0, place());
  for (let flips = 1 + random.below(3); flips > 0; flips--) {
    const at = place();
    bytes[at] = [
      0,
      bytes[at] ^ (1 << random.below(8)),
      random.below(256),
      "\x7f\xff-9e \n".charCodeAt(random.below(7)),
    ][kind];
  }
  return bytes;
}

test.each(Object.keys(SAMPLES))(
  "a damaged %s file gives finite positions, or a message that names it",
  async (format) => {
    const random = new Random(format.length);
    let refused = 0;
    for (let round = 0; round < (format === "tpr" ? ROUNDS / 3 : ROUNDS); round++) {
      try {
        const { ensemble, frames } = await readAll({
          topology: fileOf(`broken.${format}`, damage(SAMPLES[format], random)),
        });
        ensemble.topology.masses();
        ensemble.topology.molecules();
        if (!frames.every(({ xyz, time }) => xyz.every(Number.isFinite) && Number.isFinite(time)))
          throw new Error("A number is not finite.");
      } catch (error) {
        if (error.name !== "InputError" || !error.message.includes("broken."))
          throw new Error(`In round ${round}`, { cause: error });
        refused++;
      }
    }
    expect(refused).toBeGreaterThan(0);
  },
);

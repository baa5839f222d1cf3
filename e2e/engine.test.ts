import { existsSync, readdirSync, readFileSync, rmSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parquetReadObjects } from "hyparquet";
import { expect, test } from "vitest";
import { workspace } from "./command.fixture.js";

const { folder, enscope, attempt, write, read, contents } = workspace();

const pipeline = (clusters = 3, more = "") => `version: 1
ensembles:
  apo: { topology: apo.tpr, trajectory: "apo-*.xtc", labels: { ion: 0 } }
  holo: { topology: holo.tpr, trajectory: "holo-*.xtc", transforms: [{ use: fit, with: { select: backbone, reference: apo } }] }
steps:
  - { use: compare, with: { clusters: ${clusters} } }
  - { use: count, with: { select: name OW and (around 3.5 protein) } }
${more}`;

function run(out, ...flags) {
  const { stderr } = enscope("run", "p.yaml", "--out", out, "--no-report", ...flags);
  return { stderr, done: [...stderr.matchAll(/^done (.*)/gm)].map(([, id]) => id).sort() };
}

test("any number of workers gives the same bytes, from one pass over the frames", () => {
  write("p.yaml", pipeline());
  const [one, ...others] = [1, 2, 6].map((workers) => {
    expect(run(`w${workers}`, "--workers", String(workers)).stderr.match(/^Reading frames.*/gm)).toEqual([
      expect.stringContaining("240 frames"),
    ]);
    return contents(`w${workers}`);
  });
  expect(Object.keys(one)).toContain("compare/representatives/cluster-2.pdb");
  for (const other of others) expect(other).toEqual(one);
});

test("a second run redoes only what changed, and gives what a fresh one would", () => {
  write("p.yaml", pipeline());
  run("again");
  expect(run("again").done).toEqual([]);

  write("p.yaml", pipeline(2));
  expect(run("again").done).toEqual([
    "compare",
    "compare/representatives",
    "compare/state-ranking",
    "compare/states",
  ]);
  run("fresh");
  expect(contents("again")).toEqual(contents("fresh"));

  rmSync(join(folder, "again/count/features.csv"));
  expect(run("again").done).toEqual(["count"]);

  const records = join(folder, "again/.enscope/steps");
  for (const name of readdirSync(records).filter((name) => name.endsWith(".bin"))) {
    const bytes = readFileSync(join(records, name));
    bytes[bytes.length - 1] ^= 1;
    writeFileSync(join(records, name), bytes);
  }
  expect(run("again").done).toHaveLength(9);

  utimesSync(join(folder, "holo-2.xtc"), 0, 0);
  expect(run("again").done).toHaveLength(9);
});

test("run.json tells what was run, on what", () => {
  write("p.yaml", pipeline());
  run("record");
  const record = JSON.parse(read("record/run.json"));
  expect(record).toMatchObject({
    formatVersion: 1,
    seeds: { "compare/states": 0 },
    packages: { "@enscope/analysis": record.enscope },
  });
  expect(record.inputs).toHaveLength(8);
  expect(record.citations.join()).toMatch(/Kabsch.*Lloyd/);
  expect(record.pipeline.steps.find(({ id }) => id === "compare/pca").with.components).toBe(8);
});

test("Parquet holds the same table as CSV", async () => {
  write("p.yaml", pipeline(3, "parquet: true"));
  run("parquet");
  const rows = await parquetReadObjects({
    file: new Uint8Array(readFileSync(join(folder, "parquet/count/features.parquet"))).buffer,
  });
  const lines = [Object.keys(rows[0]), ...rows.map(Object.values)].map((cells) => `${cells.join()}\n`);
  expect(lines.join("")).toBe(read("parquet/count/features.csv"));
  expect(rows.at(-1).ion).toBeNull();
});

test("what one step writes, another ensemble reads", () => {
  write(
    "p.yaml",
    `version: 1
ensembles:
  full: { topology: holo.tpr, trajectory: holo-1.xtc }
  dry: { topology: { from: save, file: full.cif }, trajectory: { from: save, file: full.dcd } }
steps:
  - { use: self-distances, with: { pbc: false } }
  - { id: save, use: write, ensembles: [full], with: { format: dcd, select: protein } }`,
  );
  run("chain");
  const rows = read("chain/self-distances/features.csv")
    .trim()
    .split("\n")
    .slice(1)
    .map((line) => line.split(",").slice(4).join());
  expect(rows).toHaveLength(80);
  expect(rows.slice(40)).toEqual(rows.slice(0, 40));
});

test("a step that fails leaves no half-written file", () => {
  write("far.xyz", "1\n\nC 0 0 0\n1\n\nC 123456 0 0\n");
  expect(attempt("write", "far.xyz", "--format", "pdb", "--out", "failed")).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/does not fit/),
  });
  expect(Object.keys(contents("failed"))).toEqual(["pipeline.yaml"]);
});

test.each([
  [
    "a mistyped option",
    pipeline().replace("clusters", "clustres"),
    /line 6, column 29: .*"clustres".*Did you mean "clusters"/,
  ],
  [
    "a mistyped step",
    pipeline().replace("use: count", "use: cuont"),
    /line 7, column 12: .*Did you mean "count"/,
  ],
  ["a missing file", pipeline().replace("apo.tpr", "ap.tpr"), /line 3, column 20: .*ap\.tpr does not exist/],
  [
    "a selection's syntax",
    pipeline().replace("OW and", "OW nad resid 1 and"),
    /line 7, .*column 13: "resid" is a keyword/,
  ],
  ["a glob without quotes", pipeline().replace('"apo-*.xtc"', "*.xtc"), /line 3, .*put it in quotes/],
  ["a step that needs itself", pipeline(3, "  - { use: pca, from: pca }"), /"pca" depends on its own result/],
  ["a name that leaves the folder", pipeline(3, "  - { id: ../x, use: box }"), /line 8, .*no slash/],
  ["a later version", "version: 2", /Update Enscope/],
  [
    "aliases without end",
    Array.from({ length: 30 }, (_, i) => `a${i}: &a${i} [${i ? `*a${i - 1}, *a${i - 1}` : 1}]`).join("\n"),
    /limit of 500000 values/,
  ],
])("%s is found before anything is written", (_fault, text, message) => {
  write("bad.yaml", text);
  const { status, stderr } = attempt("run", "bad.yaml", "--out", "never");
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
  expect(stderr).toMatch(/^error: bad\.yaml, line/);
  expect(existsSync(join(folder, "never"))).toBe(false);
});

test("references that form a circle are refused", () => {
  write(
    "p.yaml",
    pipeline().replace(
      "labels: { ion: 0 }",
      "transforms: [{ use: fit, with: { select: backbone, reference: holo } }]",
    ),
  );
  expect(attempt("run", "p.yaml", "--out", "circle")).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/form a circle/),
  });
});

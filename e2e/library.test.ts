import { readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { beforeAll, expect, test } from "vitest";
import { hasChromium, launchChromium } from "./chromium.fixture.js";
import { ROOT, workspace } from "./command.fixture.js";

const { folder, run, write } = workspace();
const [, SAMPLE] = /```js\n([^]*?)```/.exec(readFileSync(join(ROOT, "docs/pipelines.md"), "utf8"));
let printed;

beforeAll(() => {
  symlinkSync(join(ROOT, "node_modules"), join(folder, "node_modules"), "junction");
  write("sample.mjs", SAMPLE);
  printed = run(process.execPath, "sample.mjs");
});

test("the manual's sample runs", () => {
  expect(printed).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^component,variance,.*\n1,3\.54/),
  });
});

test.skipIf(!hasChromium)("the same packages, bundled, give the same table in Chromium", async () => {
  const contents = SAMPLE.replace(
    /topology: .*xtc"/,
    "topology: files[0], trajectory: files.slice(1)",
  ).replace(/console\.log.*/, "globalThis.table = toCsv(tables.variance);");
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: folder },
    bundle: true,
    format: "esm",
    write: false,
  });
  const browser = await launchChromium();
  try {
    const page = await browser.newPage();
    await page.setContent("<input type=file multiple>");
    await page.setInputFiles(
      "input",
      ["holo.tpr", "holo-1.xtc", "holo-2.xtc", "holo-3.xtc"].map((name) => join(folder, name)),
    );
    await page.evaluate(
      () =>
        (globalThis.files = [...document.querySelector("input").files].map((file) => ({
          name: file.name,
          content: file,
        }))),
    );
    await page.addScriptTag({ content: outputFiles[0].text, type: "module" });
    const table = await (await page.waitForFunction(() => globalThis.table)).jsonValue();
    expect(printed.stdout).toBe(`${table} []\n`);
  } finally {
    await browser.close();
  }
});

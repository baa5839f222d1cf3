// Turns each package's source into a few JavaScript files; `tsc` checks it and writes the declarations.
// Node takes about a millisecond for each module that it loads, which for hundreds was a quarter of a run.
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const root = fileURLToPath(new URL("..", import.meta.url));

/** Libraries that every run loads. They go into the bundle, with their licences beside it. */
const INLINED = ["zod", "re2js", "fastest-levenshtein", "commander"];

/** Enscope words its own messages, so zod's fifty translations are left out. */
const englishOnly = {
  name: "english-only",
  /** @param {import("esbuild").PluginBuild} plugin */
  setup(plugin) {
    plugin.onLoad({ filter: /zod[\\/]v4[\\/]locales[\\/]index\.js$/ }, () => ({
      contents: 'export { default as en } from "./en.js";',
    }));
  },
};

/** @param {string} folder */
async function bundle(folder) {
  const manifest = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const { dependencies = {}, entryPoints = [] } = manifest;
  const inlined = INLINED.filter((name) => name in dependencies);
  const dist = join(folder, "dist");
  const { outputFiles } = await build({
    absWorkingDir: folder,
    entryPoints: ["index.ts", "engine.ts", ...entryPoints]
      .map((file) => join("src", file))
      .filter((file) => existsSync(join(folder, file))),
    entryNames: "[name]",
    outdir: dist,
    bundle: true,
    splitting: true,
    minifyWhitespace: true,
    lineLimit: 200,
    format: "esm",
    platform: "neutral",
    mainFields: ["module", "main"],
    target: "es2023",
    external: ["node:*", "#*", ...Object.keys(dependencies).filter((name) => !inlined.includes(name))],
    // commander is CommonJS, and requires Node's own modules.
    banner: inlined.includes("commander")
      ? {
          js: 'import { createRequire } from "node:module";\nconst require = createRequire(import.meta.url);',
        }
      : {},
    plugins: [englishOnly],
    write: false,
    logLevel: "warning",
  });
  const current = new Set(outputFiles.map(({ path }) => path));
  for (const name of readdirSync(dist))
    if (name.endsWith(".js") && !current.has(join(dist, name))) rmSync(join(dist, name));
  for (const { path, contents } of outputFiles) writeFileSync(path, contents);
  const notices = inlined.map((name) => {
    const library = join(root, "node_modules", name);
    const licence = readdirSync(library).find((file) => /^licen[sc]e/i.test(file)) ?? "";
    return `${name}\n\n${readFileSync(join(library, licence), "utf8")}`;
  });
  if (notices.length > 0) writeFileSync(join(dist, "THIRD-PARTY-NOTICES.txt"), notices.join("\n\n"));
}

const workspaces = ["packages", "plugins"]
  .map((group) => join(root, group))
  .filter(existsSync)
  .flatMap((group) => readdirSync(group).map((name) => join(group, name)));
await Promise.all((process.argv.includes("--here") ? [process.cwd()] : workspaces).map(bundle));

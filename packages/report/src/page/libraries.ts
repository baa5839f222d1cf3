// The scripts that a report carries, so that it works offline.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { Html, markup } from "./html.js";

/** Each of these packages has its entry point in the folder of its browser build. */
function library(name: string, build: string): string {
  const folder = dirname(createRequire(import.meta.url).resolve(name));
  const licence = readFileSync(join(folder, "../LICENSE"), "utf8").replaceAll("*/", "* /");
  return `/*! ${name}\n${licence}*/\n${readFileSync(join(folder, build), "utf8").replace(/\/\/# sourceMappingURL=\S+/g, "")}`;
}

const ownScript = (): string => readFileSync(new URL("./page-script.js", import.meta.url), "utf8");

const inline = (script: string): Html => new Html(script.replace(/<(\/script|!--)/gi, "\\x3c$1"));

export function scripts(needs: { readonly charts: boolean; readonly views: boolean }): Html {
  const libraries = [
    ...(needs.charts ? [library("vega", "vega.min.js"), library("vega-lite", "vega-lite.min.js")] : []),
    ...(needs.views ? [library("3dmol", "3Dmol-min.js")] : []),
  ];
  return markup`${libraries.map((script) => markup`<script>${inline(script)}</script>\n`)}<script type="module">${inline(ownScript())}</script>`;
}

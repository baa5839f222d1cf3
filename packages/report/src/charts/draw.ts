// Draws a Vega-Lite spec. Worker threads load this module by its URL.
import { createRequire } from "node:module";
import type { TopLevelSpec } from "vega-lite";

const PNG_ZOOM = 2;
const FONT = createRequire(import.meta.url).resolve("dejavu-fonts-ttf/ttf/DejaVuSans.ttf");

/** Without a canvas, Vega takes every letter for 0.8 em wide. These are near DejaVu Sans, the widest font that is used. */
function textWidth(
  { fontSize = 11, fontWeight }: { fontSize?: number; fontWeight?: unknown },
  text: unknown,
): number {
  let ems = 0;
  for (const letter of String(text))
    ems += /[ .,:;'()ijlIftr]/.test(letter)
      ? 0.37
      : /[mwMW%]|[^\0-\u2fff]/u.test(letter)
        ? 1
        : /[A-Z]/.test(letter)
          ? 0.72
          : 0.63;
  return ems * fontSize * (fontWeight === "bold" ? 1.05 : 1);
}

interface TextMetrics {
  width(item: { fontSize?: number; limit?: number }, text: unknown): number;
}

export default async function draw(spec: string): Promise<{ svg: string; png: Uint8Array }> {
  const [vega, { compile }, { Resvg }] = await Promise.all([
    import("vega"),
    import("vega-lite"),
    import("@resvg/resvg-js"),
  ]);
  (vega as unknown as { textMetrics: TextMetrics }).textMetrics.width = textWidth;
  const logger = vega.logger(vega.Error);
  const view = new vega.View(vega.parse(compile(JSON.parse(spec) as TopLevelSpec, { logger }).spec), {
    renderer: "none",
    logger,
  });
  // Vega numbers gradients and clips on from the thread's last chart.
  vega.resetSVGDefIds();
  const svg = await view.toSVG();
  view.finalize();
  const font = { fontFiles: [FONT], loadSystemFonts: false, defaultFontFamily: "DejaVu Sans" };
  return { svg, png: new Resvg(svg, { font, fitTo: { mode: "zoom", value: PNG_ZOOM } }).render().asPng() };
}

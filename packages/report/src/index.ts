import type { Reporter } from "@enscope/core/engine";
import draw from "./charts/draw.js";
import { styledSpec } from "./charts/style.js";

/** Give this to `runPipeline` of `@enscope/flows` for charts and a report. */
export const reporter: Reporter = {
  style: styledSpec,
  drawModule: new URL("./draw.js", import.meta.url).href,
  draw,
  page: async (content) => (await import("./page/page.js")).reportPage(content),
};

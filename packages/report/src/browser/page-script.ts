import type { Payload } from "../page/payload.js";
import { showChart } from "./charts.js";
import { showView } from "./viewer.js";

async function readPayload(): Promise<Payload> {
  const bytes = Uint8Array.from(atob(document.getElementById("payload")?.textContent ?? ""), (letter) =>
    letter.charCodeAt(0),
  );
  return (await new Response(
    new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip")),
  ).json()) as Payload;
}

/** One figure that fails leaves the others alone. */
async function attempt(figure: HTMLElement, remedy: string, show: () => Promise<void> | void): Promise<void> {
  try {
    await show();
    figure.dataset.state = "shown";
  } catch (error) {
    figure.dataset.state = "failed";
    figure.querySelector("div")?.replaceChildren(`This figure cannot be shown here. ${remedy}`);
    console.error(error);
  }
}

const { charts, views, structures } = await readPayload();

// A 3D view costs much, so each starts only when it comes near the window.
const nearWindow = new IntersectionObserver(
  (entries) => {
    for (const figure of entries
      .filter(({ isIntersecting }) => isIntersecting)
      .map(({ target }) => target as HTMLElement)) {
      nearWindow.unobserve(figure);
      void attempt(figure, "It needs WebGL.", () =>
        showView(figure, views[Number(figure.dataset.view)], structures),
      );
    }
  },
  { rootMargin: "600px" },
);

for (const figure of document.querySelectorAll<HTMLElement>("figure")) {
  if (figure.dataset.view) nearWindow.observe(figure);
  else
    await attempt(figure, "Its SVG and PNG are in the step's folder.", () =>
      showChart(figure, charts[Number(figure.dataset.chart)]),
    );
  await new Promise((resolve) => setTimeout(resolve));
}
document.body.dataset.state = "ready";

// The files of this folder run in the report, in the reader's browser.

/** Makes a figure's buttons save the picture that `imageUrl` gives for their format. */
export function offerDownloads(
  figure: HTMLElement,
  file: string,
  imageUrl: (format: string) => Promise<string> | string,
): void {
  for (const button of figure.querySelectorAll("button")) {
    const save = async (format = "png"): Promise<void> => {
      const download = `${file.replace(/[^\p{L}\p{N}.-]+/gu, "-")}.${format}`;
      Object.assign(document.createElement("a"), { href: await imageUrl(format), download }).click();
    };
    button.addEventListener("click", () => void save(button.dataset.format));
  }
}

// Plain text for a terminal.

const WIDEST = 100;

/** Breaks a paragraph into lines, on a terminal only. */
export function wrapped(text: string, stream: NodeJS.WriteStream, indent = ""): string {
  if (!stream.isTTY) return text;
  const width = Math.max(30, Math.min(WIDEST, stream.columns) - indent.length - 1);
  return text.replace(new RegExp(`(?![^\\n]{1,${width}}$)([^\\n]{1,${width}})\\s`, "g"), `$1\n${indent}`);
}

/** Rows whose cells line up. */
export function aligned(rows: readonly (readonly string[])[], indent = "  "): string {
  const widths = (rows.at(0) ?? []).map((_, column) =>
    rows.reduce((widest, row) => Math.max(widest, row[column].length), 0),
  );
  return rows
    .map((row) => (indent + row.map((cell, column) => cell.padEnd(widths[column])).join("  ")).trimEnd())
    .join("\n");
}

export function printWarning(message: string): void {
  console.error(`warning: ${message}`);
}

import { distance } from "fastest-levenshtein";

/** `1 atom`, `3,341 atoms` */
export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${String(count).replace(/\B(?=(\d{3})+$)/g, ",")} ${count === 1 ? noun : plural}`;
}

/** `a, b and c`, or with more than `limit` items, `a, b and 5 more`. */
export function listed(items: readonly (string | number)[], limit = 10, word = "and"): string {
  const shown = items.length > limit ? [...items.slice(0, limit), `${items.length - limit} more`] : items;
  return shown.length < 2 ? shown.join("") : `${shown.slice(0, -1).join(", ")} ${word} ${shown.at(-1)}`;
}

/** A number for a sentence, with its unit: `2.14 Å`. */
export function rounded(value: number, unit = "", digits = 3): string {
  const text = String(Number(value.toPrecision(digits))).replace("-", "−");
  return unit === "degrees" ? `${text}°` : `${text} ${unit}`.trim();
}

export function percent(share: number): string {
  return `${Math.round(100 * share)}%`;
}

/** The name that a mistyped one most likely stands for, if any is close. */
export function nearestName(name: string, names: Iterable<string>): string | undefined {
  const plain = (text: string): string => text.slice(0, 80).toLowerCase().replace(/[-_]/g, "");
  const typed = plain(name);
  let best: string | undefined;
  let least = Math.max(2, typed.length / 2) + 0.5;
  for (const candidate of names) {
    const known = plain(candidate);
    const edits = distance(typed, known);
    const contained =
      Math.min(typed.length, known.length) > 2 && (known.includes(typed) || typed.startsWith(known));
    const score = contained ? Math.min(edits, 2.25) : edits;
    if (score < least && edits < Math.max(typed.length, known.length)) [best, least] = [candidate, score];
  }
  return best;
}

/** A sentence that offers the nearest valid name, or else lists the valid ones. */
export function suggestion(name: string, names: readonly string[]): string {
  const nearest = nearestName(name, names);
  if (nearest !== undefined) return `Did you mean "${nearest}"?`;
  return names.length > 0 ? `Choose from ${listed(names, 20)}.` : "There are none.";
}

/** An object whose keys keep their order even if they are whole numbers, as the names of ensembles may be. */
export function orderedObject(entries: readonly (readonly [string, unknown])[]): Record<string, unknown> {
  const object = Object.fromEntries(entries);
  const keys = entries.map(([key]) => key);
  return Object.keys(object).every((key, i) => key === keys[i])
    ? object
    : new Proxy(object, { ownKeys: () => keys });
}

export function isMap(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

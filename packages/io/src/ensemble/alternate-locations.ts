import { pickRows, pickVectors, textAt, type TextColumn, type TopologyData } from "@enscope/core";

/**
 * The atoms to keep, or undefined for all. Each residue position keeps its unlabelled atoms, and those with the
 * wanted label if it occurs there, or else with its first label.
 */
export function chooseLocations(
  { texts, numbers, atomCount }: TopologyData,
  wanted: string,
): Int32Array | undefined {
  const { altloc } = texts;
  if (!altloc || wanted === "all") return undefined;
  const columns = [numbers.resid, texts.icode?.codes, texts.chain?.codes, texts.segid?.codes];
  const kept: number[] = [];
  for (let start = 0, end = 1; start < atomCount; start = end++) {
    while (end < atomCount && columns.every((column) => column?.[end] === column?.[start])) end++;
    let label = "";
    for (let atom = start; atom < end; atom++)
      if (label === "" || textAt(altloc, atom) === wanted) label = textAt(altloc, atom);
    for (let atom = start; atom < end; atom++)
      if (textAt(altloc, atom) === "" || textAt(altloc, atom) === label) kept.push(atom);
  }
  return kept.length < atomCount ? Int32Array.from(kept) : undefined;
}

/** The topology of only these atoms. */
export function keepAtoms(data: TopologyData, kept: Int32Array): TopologyData {
  const newIndex = new Int32Array(data.atomCount).fill(-1);
  kept.forEach((atom, i) => (newIndex[atom] = i));
  const renumbered = (atoms: Int32Array): Int32Array => atoms.map((atom) => newIndex[atom]);
  const pairs = (list?: Int32Array): Int32Array | undefined =>
    list && renumbered(list).filter((atom, i, all) => atom >= 0 && all[i ^ 1] >= 0);
  const mapped = <T>(columns: Partial<Record<string, T>>, pick: (column: T) => T): Record<string, T> =>
    Object.fromEntries(
      Object.entries(columns).flatMap(([field, column]) => (column ? [[field, pick(column)]] : [])),
    );
  return {
    ...data,
    atomCount: kept.length,
    texts: mapped<TextColumn>(data.texts, ({ codes, values }) => ({
      codes: kept.map((atom) => codes[atom]),
      values,
    })),
    numbers: mapped<Float64Array>(data.numbers, (column) => pickRows(column, kept)),
    virtual: data.virtual && Uint8Array.from(pickRows(data.virtual, kept)),
    bonds: pairs(data.bonds),
    virtualBonds: pairs(data.virtualBonds),
    positions: data.positions && pickVectors(data.positions, kept, new Float32Array(3 * kept.length)),
    groups:
      data.groups &&
      new Map([...data.groups].map(([name, atoms]) => [name, renumbered(atoms).filter((atom) => atom >= 0)])),
  };
}

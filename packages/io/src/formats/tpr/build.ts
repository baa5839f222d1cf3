// Turns molecule types and their copies into columns of atoms.
import { ELEMENT_SYMBOLS, TextCodes, type TextField, type TopologyData } from "@enscope/core";
import type { Connections } from "./interactions.js";
import type { MoleculeType, RunInput, TprAtom } from "./parse.js";
import { countUp } from "@enscope/kernels";

/** Gives out X to `Protein_chain_X` if it is free, and otherwise the first free one of A to Z, AA, AB, … */
function chainNamer(): (moltype: string) => string {
  const taken = new Set<string>();
  const nth = (n: number): string =>
    (n >= 26 ? nth(Math.floor(n / 26) - 1) : "") + String.fromCharCode(65 + (n % 26));
  let next = 0;
  return (moltype) => {
    let chain = /_chain_(\w)$/.exec(moltype)?.[1];
    while (chain === undefined || taken.has(chain)) chain = nth(next++);
    taken.add(chain);
    return chain;
  };
}

/** Fills a column with each molecule type's values, once for each copy. */
function tiled<Column extends Int32Array | Float64Array | Uint8Array>(
  { blocks }: RunInput,
  column: Column,
  valueOf: (atom: TprAtom, i: number, type: MoleculeType, block: number) => number,
): Column {
  let start = 0;
  blocks.forEach(({ type, copies }, block) => {
    const end = start + copies * type.atoms.length;
    if (copies > 0) type.atoms.forEach((atom, i) => (column[start + i] = valueOf(atom, i, type, block)));
    for (let done = type.atoms.length; start + done < end; done *= 2)
      column.copyWithin(start + done, start, Math.min(start + done, end - done));
    start = end;
  });
  return column;
}

function pairsOf({ blocks, intermolecular }: RunInput, kind: keyof Connections): Int32Array {
  const between = intermolecular?.[kind] ?? [];
  const pairs = new Int32Array(
    blocks.reduce((sum, { type, copies }) => sum + copies * type[kind].length, between.length),
  );
  pairs.set(between);
  let [at, first] = [between.length, 0];
  for (const { type, copies } of blocks) {
    const own = type[kind];
    for (let copy = 0; copy < copies; copy++, first += type.atoms.length)
      for (let i = 0; i < own.length; i++) pairs[at++] = first + own[i];
  }
  return pairs;
}

/** What differs between the copies of a molecule type. */
function perMolecule({ blocks, atomCount }: RunInput): Pick<TopologyData, "texts" | "numbers"> {
  const [resid, molecule, codes] = [
    new Float64Array(atomCount),
    new Float64Array(atomCount),
    new Int32Array(atomCount),
  ];
  const [chains, nameChain] = [new TextCodes(), chainNamer()];
  const polymers = blocks.map(({ type }) => type.residues).filter(({ length }) => length > 1);
  let lastNumber = polymers.flat().reduce((highest, { number }) => Math.max(highest, number), 0);
  let [atom, count] = [0, 0];
  for (const { type, copies } of blocks) {
    const size = type.atoms.length;
    if (size === 0) continue;
    molecule.set(countUp(count, copies * size, size), atom);
    if (type.residues.length === 1) {
      resid.set(countUp(lastNumber + 1, copies * size, size), atom);
      codes.fill(chains.of(""), atom, (atom += copies * size));
      lastNumber += copies;
    } else {
      const numbers = type.atoms.map(({ residue }) => type.residues[residue].number);
      for (let copy = 0; copy < copies; copy++) {
        resid.set(numbers, atom);
        codes.fill(chains.of(nameChain(type.name)), atom, (atom += size));
      }
    }
    count += copies;
  }
  return { texts: { chain: { codes, values: chains.values } }, numbers: { resid, molecule } };
}

export function buildTopology(input: RunInput, source: string): TopologyData {
  const { atomCount, version, lennardJones } = input;
  const text = (
    textOf: (atom: TprAtom, i: number, type: MoleculeType, block: number) => string,
  ): TopologyData["texts"][TextField] => {
    const texts = new TextCodes();
    return {
      codes: tiled(input, new Int32Array(atomCount), (atom, i, type, block) =>
        texts.of(textOf(atom, i, type, block)),
      ),
      values: texts.values,
    };
  };
  const number = (field: "mass" | "charge" | "ljType"): Float64Array =>
    tiled(input, new Float64Array(atomCount), (atom) => atom[field]);
  const copied = perMolecule(input);
  return {
    source,
    version,
    atomCount,
    texts: {
      ...copied.texts,
      name: text((_atom, i, { names }) => names[i]),
      type: text((_atom, i, { types }) => types[i]),
      element: text(({ atomicNumber }) => ELEMENT_SYMBOLS[atomicNumber] ?? ""),
      resname: text(({ residue }, _i, { residues }) => residues[residue].name),
      icode: text(({ residue }, _i, { residues }) => residues[residue].icode),
      moltype: text((_atom, _i, { name }) => name),
      segid: text((_atom, _i, { name }, block) => `seg_${block}_${name}`),
    },
    numbers: {
      ...copied.numbers,
      serial: countUp(1, atomCount),
      mass: number("mass"),
      charge: number("charge"),
      ljType: number("ljType"),
    },
    virtual: tiled(input, new Uint8Array(atomCount), (atom) => Number(atom.virtual)),
    bonds: pairsOf(input, "bonds"),
    virtualBonds: pairsOf(input, "virtualBonds"),
    lennardJones,
  };
}

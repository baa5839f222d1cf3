// Reads a TPR file into its own structure: molecule types, and blocks of copies of them.
import { ELEMENT_SYMBOLS, InputError, type LennardJones, type Warn } from "@enscope/core";
import { shortestDecimal } from "../../bytes/binary.js";
import { NEWEST_VERSION, type TprCursor } from "./cursor.js";
import {
  kindsOf,
  LENNARD_JONES,
  parameterSizes,
  readInteractions,
  type Connections,
} from "./interactions.js";
import { ANGSTROMS_IN_NANOMETER } from "../../bytes/units.js";

const OLDEST_VERSION = 58;
const VIRTUAL_SITE = 4;

/** The arrays have an entry for each of its atoms. */
export interface MoleculeType extends Connections {
  readonly name: string;
  readonly size: number;
  readonly masses: Float64Array;
  readonly charges: Float64Array;
  readonly ljTypes: Int32Array;
  readonly virtual: Uint8Array;
  readonly residueOf: Int32Array;
  /** 0 if there is none. */
  readonly atomicNumbers: Int32Array;
  /** Positions among the file's symbols. */
  readonly names: Int32Array;
  readonly types: Int32Array;
  readonly residues: readonly { readonly name: string; readonly number: number; readonly icode: string }[];
}

export interface RunInput {
  /** Such as `2022.5, file version 127`. */
  readonly version: string;
  readonly atomCount: number;
  readonly symbols: readonly string[];
  readonly box?: Float64Array;
  readonly lennardJones?: LennardJones;
  readonly blocks: readonly { readonly type: MoleculeType; readonly copies: number }[];
  readonly intermolecular?: Connections;
  /** Where the positions and velocities start, if there are any. */
  readonly positionsAt?: number;
  readonly velocitiesAt?: number;
}

interface Header {
  readonly release: string;
  readonly atomCount: number;
  readonly temperatureGroups: number;
  readonly has: Readonly<Record<"topology" | "positions" | "velocities" | "box", boolean>>;
}

function readHeader(cursor: TprCursor, warn: Warn): Header {
  const release = cursor.string();
  cursor.realSize = cursor.int();
  if (!release.startsWith("VERSION") || ![4, 8].includes(cursor.realSize))
    throw cursor.error("it does not start as a TPR file does");
  const v = (cursor.version = cursor.int());
  const remake = 'Make it again with "gmx grompp", or use a GRO file as the topology.';
  if (v < OLDEST_VERSION) {
    throw new InputError(
      `${cursor.file} has file version ${v}, and the oldest that is read is ${OLDEST_VERSION} (GROMACS 4.0). ${remake}`,
    );
  }
  if (v > NEWEST_VERSION)
    warn(
      `${cursor.file} has file version ${v}, and is read with the layout of version ${NEWEST_VERSION}, the newest known.`,
    );
  if (v >= 77 && v <= 79) cursor.string();
  const generation = cursor.int();
  if (v >= 81) cursor.string();
  const atomCount = cursor.count(12, "atom");
  const temperatureGroups = cursor.count(4, "temperature group");
  cursor.skip((v < 62 ? 4 + cursor.realSize : 0) + (v >= 79 ? 4 : 0) + cursor.realSize);
  const [, topology, positions, velocities, , box] = Array.from(cursor.ints(6), Boolean);
  if (v >= 119 && generation >= 27) {
    const bodySize = cursor.long();
    if (v === 119 && release.includes("beta") && bodySize !== cursor.bytes.length - cursor.offset) {
      throw new InputError(
        `${cursor.file} is from a beta version of GROMACS 2020, whose layout is not read. ${remake}`,
      );
    }
    cursor.compact = true;
  }
  return {
    release: release.slice(7).trim(),
    atomCount,
    temperatureGroups,
    has: { topology, positions, velocities, box },
  };
}

function readForceField(cursor: TprCursor): { types: number; lennardJones?: LennardJones } {
  const types = cursor.count(0, "atom type");
  const kinds = cursor.ints();
  cursor.skip((cursor.version >= 66 ? 8 : 0) + cursor.realSize);
  const known = kindsOf(cursor.version);
  const pairs =
    known[kinds[0]] === LENNARD_JONES
      ? cursor.index(kinds.length + 1, "the number of pairs of atom types", types ** 2)
      : 0;
  const [c6, c12] = [new Float64Array(pairs), new Float64Array(pairs)];
  const sizes = parameterSizes(cursor);
  kinds.forEach((kind, set) => {
    if (!(sizes[kind] >= 0) || (set < pairs && kind !== kinds[0]))
      throw cursor.error(`${kind} is no kind of parameter here`);
    if (set >= pairs) cursor.skip(sizes[kind]);
    else
      [c6[set], c12[set]] = [
        cursor.real() * ANGSTROMS_IN_NANOMETER ** 6,
        cursor.real() * ANGSTROMS_IN_NANOMETER ** 12,
      ];
  });
  return { types, lennardJones: pairs > 0 ? { types, c6, c12 } : undefined };
}

function readMoleculeType(cursor: TprCursor, symbols: readonly string[], typeCount: number): MoleculeType {
  const nextSymbol = (): number => cursor.index(symbols.length, "the number of a name");
  const symbol = (): string => symbols[nextSymbol()];
  const name = symbol();
  const [atomCount, residueCount] = [cursor.count(40, "atom"), cursor.count(4, "residue")];
  const decimals = new Map<number, number>();
  const real = (): number => {
    const value = cursor.real();
    if (!decimals.has(value)) decimals.set(value, shortestDecimal(value));
    return decimals.get(value) ?? value;
  };
  const [masses, charges, virtual] = [
    new Float64Array(atomCount),
    new Float64Array(atomCount),
    new Uint8Array(atomCount),
  ];
  const [ljTypes, residueOf, atomicNumbers, names, types] = Array.from(
    { length: 5 },
    () => new Int32Array(atomCount),
  );
  for (let atom = 0; atom < atomCount; atom++) {
    masses[atom] = real();
    charges[atom] = real();
    cursor.skipReals(2);
    ljTypes[atom] = cursor.index(typeCount, "an atom's type", cursor.short());
    cursor.short();
    virtual[atom] = Number(cursor.int() === VIRTUAL_SITE);
    residueOf[atom] = cursor.index(residueCount, "an atom's residue");
    const number = cursor.int();
    if (number > 0 && number < ELEMENT_SYMBOLS.length) atomicNumbers[atom] = number;
  }
  for (const list of [names, types]) for (let atom = 0; atom < atomCount; atom++) list[atom] = nextSymbol();
  cursor.skip(4 * atomCount);
  const residues = Array.from({ length: residueCount }, (_, i) =>
    cursor.version >= 63
      ? { name: symbol(), number: cursor.int(), icode: String.fromCharCode(cursor.byte() || 32).trim() }
      : { name: symbol(), number: i + 1, icode: "" },
  );
  const connections = readInteractions(cursor, atomCount);
  cursor.skip(4 * (cursor.count(4) + 1));
  cursor.skip(4 * (cursor.count(4) + cursor.count(4) + 1));
  const atoms = { masses, charges, ljTypes, virtual, residueOf, atomicNumbers, names, types };
  return { name, size: atomCount, ...atoms, residues, ...connections };
}

/** Passes over atom types, correction maps, groups and exclusions. */
function skipToPositions(cursor: TprCursor): void {
  const v = cursor.version;
  if (v < 128) cursor.skipList(4 + cursor.realSize * (v >= 113 ? 0 : v >= 60 ? 5 : 3));
  if (v >= 65) cursor.skipReals(4 * cursor.count(0) * cursor.count(0) ** 2);
  for (let list = 0; list < 11; list++) cursor.skipList(4);
  for (let list = 0; list < 10; list++) cursor.skipList(cursor.compact ? 1 : 4);
  if (v >= 120) cursor.skip(4 * cursor.count(4, "exclusion", cursor.long()));
}

export function parseRunInput(cursor: TprCursor, warn: Warn): RunInput {
  const { release, atomCount, temperatureGroups, has } = readHeader(cursor, warn);
  if (!has.topology || atomCount === 0) throw cursor.error("it holds no atoms");
  const box = has.box ? new Float64Array(9).map(() => ANGSTROMS_IN_NANOMETER * cursor.real()) : undefined;
  cursor.skipReals((has.box ? 18 : 0) + temperatureGroups * (cursor.version < 69 ? 2 : 1));
  const symbols = Array.from({ length: cursor.count(8, "name") }, () => cursor.string());
  cursor.index(symbols.length, "the number of the title");
  const { types, lennardJones } = readForceField(cursor);
  const molecules = Array.from({ length: cursor.count(12, "molecule type") }, () =>
    readMoleculeType(cursor, symbols, types),
  );
  const blocks = Array.from({ length: cursor.count(20, "block") }, () => {
    const type = molecules[cursor.index(molecules.length, "a molecule type")];
    const copies = cursor.index(atomCount + 1, "a number of molecules");
    cursor.int();
    for (let state = 0; state < 2; state++) cursor.skipList(3 * cursor.realSize);
    return { type, copies };
  });
  const sum = blocks.reduce((total, { type, copies }) => total + copies * type.size, 0);
  if (cursor.int() !== atomCount || sum !== atomCount)
    throw cursor.error(`its molecules have ${sum} atoms, but its header says ${atomCount}`);
  const intermolecular =
    cursor.version >= 103 && cursor.byte() ? readInteractions(cursor, atomCount) : undefined;
  skipToPositions(cursor);
  const [positionsAt, velocitiesAt] = [has.positions, has.velocities].map((present) =>
    present ? cursor.skipReals(3 * atomCount) : undefined,
  );
  const version = `GROMACS ${release}, file version ${cursor.version}, ${cursor.realSize === 4 ? "single" : "double"} precision`;
  return {
    version,
    atomCount,
    symbols,
    box,
    lennardJones,
    blocks,
    intermolecular,
    positionsAt,
    velocitiesAt,
  };
}

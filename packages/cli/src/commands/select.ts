import { counted, InputError, Table, type Atoms, type Ensemble } from "@enscope/core";
import { openEnsemble, toCsv, type EnsembleOptions } from "@enscope/io";
import { indexGroupText } from "@enscope/io/engine";
import { writeWhole } from "@enscope/flows/engine";
import type { Command } from "commander";
import { addEnsembleFlags, parseEnsembles, type EnsembleFlags } from "../arguments/ensemble-arguments.js";
import { printWarning } from "../output/text.js";

interface SelectFlags extends EnsembleFlags {
  readonly ndx?: string | true;
  readonly name: string;
  readonly pbc: boolean;
}

function atomTable(atoms: Atoms, { frame, topology }: Ensemble): Table {
  const xyz = frame?.positions(atoms);
  const coordinates = xyz
    ? ["x", "y", "z"].map(
        (name, axis) => [name, new Float32Array(atoms.length).map((_, i) => xyz[3 * i + axis])] as const,
      )
    : [];
  const texts = (["name", "resname"] as const).map((field) => [field, atoms.text(field)] as const);
  return new Table([
    ["index", atoms.indices],
    ...texts,
    ["resid", atoms.pick(topology.resids)],
    ["icode", atoms.text("icode")],
    ["chain", atoms.text("chain")],
    ...coordinates,
  ]);
}

/** The files are one ensemble: a topology, its trajectories, and perhaps an index file. */
export async function openFiles(words: readonly string[], flags: EnsembleFlags): Promise<Ensemble> {
  const index = words.find((word) => /\.ndx(\.gz)?$/i.test(word));
  const [first, ...trajectory] = words.filter((word) => word !== index);
  if (first === undefined) throw new InputError("A topology is needed. Name one before the selection.");
  const [[name, entry]] = await parseEnsembles([first], flags);
  const files = [...(entry.trajectory ?? []), ...trajectory];
  return openEnsemble(
    { name, index, ...(entry as EnsembleOptions), ...(files.length > 0 && { trajectory: files }) },
    { warn: printWarning },
  );
}

export function addSelect(program: Command): void {
  const command = program
    .command("select")
    .summary("Prints the atoms that a selection matches")
    .description("Prints the atoms that a selection matches in the first frame, as CSV.")
    .usage('[options] FILE... "SELECTION"')
    .argument(
      "<words...>",
      "a topology, perhaps a trajectory and an index file, and last the selection, in quotes",
    )
    .option("--ndx [file]", "write a GROMACS index group instead, to this file or to standard output")
    .option("--name <group>", "the name of that group", "selection")
    .option("--no-pbc", "measure distances without the minimum image")
    .action(async (words: string[], flags: SelectFlags) => {
      if (typeof flags.ndx === "string" && !flags.ndx.endsWith(".ndx"))
        throw new InputError(
          `--ndx takes a file that ends in .ndx, not "${flags.ndx}". For standard output, put --ndx last.`,
        );
      if (words.length < 2)
        throw new InputError(
          'Both a file and a selection are needed, as in: enscope select md.tpr "name CA"',
        );
      const ensemble = await openFiles(words.slice(0, -1), flags);
      const atoms = ensemble.select(words[words.length - 1], { pbc: flags.pbc });
      if (typeof flags.ndx === "string") writeWhole(flags.ndx, indexGroupText(flags.name, atoms));
      else
        process.stdout.write(
          flags.ndx ? indexGroupText(flags.name, atoms) : toCsv(atomTable(atoms, ensemble)),
        );
      console.error(
        `${counted(atoms.length, "atom")} in ${counted(new Set(atoms.pick(ensemble.topology.residueOf)).size, "residue")}`,
      );
    });
  addEnsembleFlags(command);
}

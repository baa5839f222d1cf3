import { counted, InputError, Table, type Atoms, type Ensemble } from "@enscope/core";
import { openEnsemble, toCsv, type EnsembleOptions } from "@enscope/io";
import { indexGroupText } from "@enscope/io/engine";
import { writeWhole } from "@enscope/flows/engine";
import type { Command } from "commander";
import { addEnsembleFlags, type EnsembleFlags } from "../arguments/ensemble-arguments.js";
import { printWarning } from "../output/text.js";
import { parseOneEnsemble } from "../arguments/one-ensemble.js";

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
      const [name, entry] = await parseOneEnsemble(words.slice(0, -1), flags);
      const ensemble = await openEnsemble({ name, ...(entry as EnsembleOptions) }, { warn: printWarning });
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

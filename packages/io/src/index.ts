import { register } from "@enscope/core";
import { provideHost } from "@enscope/core/engine";
import { findFiles, openSource } from "./bytes/open-source.js";
import { openEnsemble } from "./ensemble/open-ensemble.js";
import { dcd } from "./formats/dcd.js";
import { gro } from "./formats/gro.js";
import { pdb } from "./formats/pdb/pdb.js";
import { psf } from "./formats/psf.js";
import { tpr } from "./formats/tpr/tpr.js";
import { xtc } from "./formats/xtc.js";
import { table } from "./tables/table.js";

provideHost({
  open: openSource,
  findFiles,
  openStructure: (path, warn) => openEnsemble({ name: path, topology: path }, { warn }),
});
register(import.meta.url, [xtc, dcd, tpr, psf, gro, pdb, table]);

export type { EnsembleOptions } from "./ensemble/ensemble-options.js";
export type { OpeningContext } from "./ensemble/open-ensemble.js";
export { toCsv } from "./tables/csv-writer.js";
export { openEnsemble, table };

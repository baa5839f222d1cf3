import type { DerivedFiles } from "../results/derived-files.js";
import { writtenTables } from "../results/result-files.js";
import type { StepOutcome } from "./step-outcome.js";

/** Writes each table again as Parquet, beside its CSV, unless an earlier run has. */
export async function writeParquet(outcomes: readonly StepOutcome[], derived: DerivedFiles): Promise<void> {
  const { parquetPieces } = await import("../results/parquet.js");
  for (const { step, result, key } of outcomes) {
    for (const [name, table] of writtenTables(result)) {
      const file = `${step.id}/${name}.parquet`;
      if (!derived.has(file, key)) derived.write(file, parquetPieces(table), key, step.id);
    }
  }
}

// Keeps each step's result with all that it was made from, so that a second run redoes only what changed.
import { z, type StepResult } from "@enscope/core";
import { reviveResult } from "@enscope/core/engine";
import { pack, unpack } from "./packed-values.js";
import { PRIVATE_FOLDER, type ResultFolder } from "./result-folder.js";
import { digest } from "./stamps.js";

/** A cache of another version is not read, and is made anew. */
const CACHE_VERSION = 1;

const recordSchema = z.object({
  version: z.literal(CACHE_VERSION),
  /** Stands for the step's plugin, options and inputs. */
  key: z.string(),
  /** Everything else that it read, as kind, name and stamp. */
  uses: z.array(z.tuple([z.enum(["file", "glob", "ensemble", "ensembles", "step"]), z.string(), z.string()])),
  outputs: z.record(z.string(), z.string()),
  warnings: z.array(z.string()),
  ensembles: z.array(
    z.object({ name: z.string(), replicas: z.number(), frames: z.number(), warnings: z.array(z.string()) }),
  ),
  checksum: z.number(),
});

export type StepRecord = z.output<typeof recordSchema>;
export type Dependency = StepRecord["uses"][number];
export type EnsembleFacts = StepRecord["ensembles"][number];

export class StepCache {
  readonly #name: string;

  constructor(
    readonly folder: ResultFolder,
    id: string,
  ) {
    this.#name = `steps/${digest(id)}`;
  }

  record(): StepRecord | undefined {
    return this.folder.readRecord(`${this.#name}.json`, recordSchema);
  }

  /** Undefined if it is damaged. */
  result({ checksum }: StepRecord): StepResult | undefined {
    const plain = unpack(this.folder.target(`${PRIVATE_FOLDER}/${this.#name}.bin`), checksum);
    return plain === undefined ? undefined : reviveResult(plain as StepResult);
  }

  save(result: StepResult, facts: Omit<StepRecord, "version" | "checksum">): StepRecord {
    const { pieces, checksum } = pack(result);
    this.folder.write(`${PRIVATE_FOLDER}/${this.#name}.bin`, pieces);
    const record: StepRecord = { version: CACHE_VERSION, ...facts, checksum };
    this.folder.writeRecord(`${this.#name}.json`, record);
    return record;
  }
}

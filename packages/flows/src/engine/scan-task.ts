// What a worker does with a stretch of frames.
import { deserialize } from "node:v8";
import { Ensemble } from "@enscope/core";
import {
  findPlugin,
  FrameWorker,
  readChunks,
  type Chunk,
  type EnsembleData,
  type Stretch,
} from "@enscope/core/engine";

/** All that is needed to read one ensemble. The topology is in it, so no worker parses it again. */
export interface ScanJob {
  readonly ensemble: EnsembleData;
  readonly steps: readonly { readonly use: string; readonly options: unknown; readonly shared: unknown }[];
}

/** Orders with one `id` share one serialised `ScanJob`. */
export interface ScanOrder {
  readonly id: string;
  readonly job: Uint8Array;
  readonly stretch: Stretch;
}

interface OpenJob {
  readonly id: string;
  readonly ensemble: Ensemble;
  readonly workers: readonly FrameWorker[];
  readonly warnings: string[];
}

let last: OpenJob | undefined;

async function open(id: string, bytes: Uint8Array): Promise<OpenJob> {
  const job = deserialize(bytes.slice()) as ScanJob;
  const warnings: string[] = [];
  const ensemble = await Ensemble.from(job.ensemble, (message) => warnings.push(message));
  const workers = job.steps.map(({ use, options, shared }) => {
    const definition = findPlugin("step", use);
    if (definition.kind === "flow" || definition.shape === "calculation")
      throw new Error(`${use} reads no frames.`);
    return new FrameWorker(definition, options, shared, ensemble);
  });
  // The main thread has prepared the same steps, and has told what there was to tell.
  for (const worker of workers) worker.takeWarnings();
  warnings.length = 0;
  return { id, ensemble, workers, warnings };
}

export async function scanStretch(work: ScanOrder): Promise<Chunk[]> {
  if (last?.id !== work.id) last = await open(work.id, work.job);
  const { ensemble, workers, warnings } = last;
  const chunks: Chunk[] = [];
  for await (const chunk of readChunks(ensemble, workers, work.stretch))
    chunks.push({ ...chunk, ensembleWarnings: warnings.splice(0) });
  return chunks;
}

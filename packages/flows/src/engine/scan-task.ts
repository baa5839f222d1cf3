// What a worker does with a stretch of frames.

import { Ensemble } from "@enscope/core";
import {
  findPlugin,
  FrameWorker,
  readChunks,
  type Chunk,
  type EnsembleData,
  type Stretch,
} from "@enscope/core/engine";
import { putTogether, type Parts } from "../results/packed-values.js";

export interface ScanStep {
  readonly use: string;
  readonly options: unknown;
  readonly shared: unknown;
}

/** All that is needed to read one ensemble. The topology is in it, so no worker parses it again. */
export interface ScanJob {
  /** An `EnsembleData`. */
  readonly ensemble: Parts;
  /** A list of `ScanStep`. */
  readonly steps: Parts;
}

/** Orders with one `id` share one job. */
export interface ScanOrder {
  readonly id: string;
  readonly job: ScanJob;
  readonly stretch: Stretch;
}

interface OpenJob {
  readonly id: string;
  readonly ensemble: Ensemble;
  readonly workers: readonly FrameWorker[];
  readonly warnings: string[];
}

let last: OpenJob | undefined;

async function open(id: string, job: ScanJob): Promise<OpenJob> {
  const warnings: string[] = [];
  const data = putTogether(job.ensemble) as EnsembleData;
  const ensemble = await Ensemble.from(data, (message) => warnings.push(message));
  // Each thread gets its own copy, so a step that changes what it was given cannot reach another thread.
  const steps = putTogether(job.steps.map((part) => new Uint8Array(part).slice().buffer)) as ScanStep[];
  const workers = steps.map(({ use, options, shared }) => {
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

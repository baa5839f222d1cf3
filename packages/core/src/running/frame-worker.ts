import type { Ensemble } from "../ensemble/ensemble.js";
import { System } from "../ensemble/system.js";
import type {
  Accumulation,
  AccumulatorDefinition,
  Featurization,
  FeaturizerDefinition,
} from "../plugins/step.js";
import type { Feature } from "../tables/feature.js";

/** A featurizer's partial result: its rows, one after the other. */
export interface RowBlock {
  readonly values: Float32Array;
  filled: number;
}

/** A block that was copied into its table is used again, since fresh memory costs more than filling it. */
const spareBlocks: Float32Array[] = [];

export function recycle({ values }: RowBlock): void {
  if (values.length <= 2 ** 21 && spareBlocks.unshift(values) > 16) spareBlocks.pop();
}

function blockOf(length: number): Float32Array {
  const spare = spareBlocks.findIndex((values) => values.length === length);
  return spare < 0 ? new Float32Array(length) : spareBlocks.splice(spare, 1)[0];
}

function collectRows(featurization: Featurization): Accumulation<RowBlock> {
  const row = new Float64Array(featurization.columns.length);
  return {
    atoms: featurization.atoms,
    dynamics: featurization.dynamics,
    start: (frames) => ({ values: blockOf(frames * row.length), filled: 0 }),
    add(block, frame) {
      featurization.compute(frame, row.fill(NaN));
      block.values.set(row, row.length * block.filled++);
    },
  };
}

/** One step, prepared for one ensemble in this thread. */
export class FrameWorker {
  readonly accumulation: Accumulation<unknown>;
  /** A featurizer's columns in this ensemble. */
  readonly columns: readonly Feature[] = [];
  readonly #warnings = new Set<string>();

  constructor(
    readonly definition: FeaturizerDefinition | AccumulatorDefinition,
    readonly options: unknown,
    readonly shared: unknown,
    readonly ensemble: Ensemble,
  ) {
    const system = new System(ensemble.name, ensemble.topology, ensemble.requireFrame(), (text) =>
      this.#warnings.add(text),
    );
    if (definition.shape === "rows") {
      const featurization = definition.prepare(system, options, shared);
      this.columns = featurization.columns;
      this.accumulation = collectRows(featurization);
    } else this.accumulation = definition.prepare(system, options, shared);
  }

  get ordered(): boolean {
    return this.definition.shape === "sums" && this.definition.ordered === true;
  }

  /** The warnings since the last call. */
  takeWarnings(): string[] {
    const warnings = [...this.#warnings];
    this.#warnings.clear();
    return warnings;
  }
}

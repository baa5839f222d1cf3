// A checked pipeline: flows expanded, names resolved, files found.
import type { ExecutorDefinition, FlowDefinition, StepResult } from "@enscope/core";
import type { Path, StepDefinition } from "@enscope/core/engine";
import type { EnsembleOptions } from "@enscope/io";

export interface PlannedEnsemble {
  /** With absolute paths, and globs expanded. */
  readonly options: EnsembleOptions & { readonly name: string };
  readonly files: readonly string[];
  /** The steps whose result files it reads. */
  readonly after: readonly string[];
  readonly path: Path;
}

export interface PlannedInput {
  readonly step: string;
  /** By default the step's main table. */
  readonly table?: string;
}

export interface PlannedStep {
  readonly id: string;
  readonly definition: StepDefinition | FlowDefinition;
  /** The checked options. `flow` is the result of the flow that the step is part of. */
  options(flow: StepResult | undefined): unknown;
  readonly inputs: ReadonlyMap<string, PlannedInput>;
  /** By default all of the pipeline's. */
  readonly ensembles?: readonly string[];
  /** The steps that must be done first. */
  readonly after: readonly string[];
  /** Those of them whose files it reads. */
  readonly filesOf: readonly string[];
  /** The id of the flow that it is part of. */
  readonly flow?: string;
  readonly path: Path;
}

export interface Plan {
  readonly folder: string;
  readonly plugins: readonly string[];
  readonly parquet: boolean;
  readonly executor: { readonly definition: ExecutorDefinition; readonly options: unknown };
  readonly ensembles: ReadonlyMap<string, PlannedEnsemble>;
  /** As written, with each flow before its steps. */
  readonly steps: ReadonlyMap<string, PlannedStep>;
  readonly warnings: readonly string[];
}

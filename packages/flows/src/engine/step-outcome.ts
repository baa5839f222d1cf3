import type { StepResult } from "@enscope/core";
import type { AnyInputs } from "@enscope/core/engine";
import type { PlannedStep } from "../pipeline/plan.js";
import type { StepRecord } from "../results/step-cache.js";

/** A step that is done. */
export interface StepOutcome {
  readonly step: PlannedStep;
  readonly options: unknown;
  readonly inputs: AnyInputs;
  readonly result: StepResult;
  readonly record: StepRecord;
  /** Stands for all that the result was made from. */
  readonly key: string;
  /** Whether an earlier run made it. */
  readonly cached: boolean;
}

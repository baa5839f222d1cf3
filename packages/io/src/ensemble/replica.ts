import type { Warn } from "@enscope/core";
import type { Replica, TrajectoryPart } from "@enscope/core/engine";
import type { FrameChoice } from "./ensemble-options.js";

const TIME_SLACK = 0.001;

/** A continued run writes its first frame again. Files that give every frame one time are not taken for that. */
function repeatsLastFrame(before: Float64Array, times: Float64Array): boolean {
  const steps = [before[before.length - 1] - before[before.length - 2], times[1] - times[0]].filter(
    (step) => !Number.isNaN(step),
  );
  return (
    steps.length > 0 &&
    steps.every((step) => step > 0) &&
    Math.abs(times[0] - before[before.length - 1]) <= 1e-3 * Math.min(1, ...steps)
  );
}

/** All frames of a replica's parts, numbered in order. */
export function joinParts(
  parts: readonly TrajectoryPart[],
  names: readonly string[],
  dt: number | undefined,
  warn: Warn,
): Replica {
  const total = parts.reduce((sum, { index }) => sum + index.offsets.length, 0);
  const [partOf, placeInPart, fileTimes] = [
    new Int32Array(total),
    new Int32Array(total),
    new Float64Array(total),
  ];
  let count = 0;
  parts.forEach(({ index: { offsets, times } }, part) => {
    const first = times && count > 0 && repeatsLastFrame(fileTimes.subarray(0, count), times) ? 1 : 0;
    if (times && times[0] < fileTimes[count - 1] - TIME_SLACK && dt === undefined) {
      warn(
        `${names[part]} starts at ${times[0]} ps, but the part before it ends at ${fileTimes[count - 1]} ps. Check their order and overlap.`,
      );
    }
    for (let place = first; place < offsets.length; place++, count++) {
      partOf[count] = part;
      placeInPart[count] = place;
      fileTimes[count] = times?.[place] ?? NaN;
    }
  });
  const numbers = new Int32Array(count).map((_, number) => number);
  const given = fileTimes.subarray(0, count);
  const times =
    dt === undefined && given.every(Number.isFinite) ? given : given.map((_, number) => number * (dt ?? 1));
  return {
    parts,
    numbers,
    times,
    partOf: partOf.subarray(0, count),
    placeInPart: placeInPart.subarray(0, count),
  };
}

/** `step` counts from the first frame that the other limits let through. */
export function chooseFrames(replica: Replica, { start, stop, step = 1, time = {} }: FrameChoice): Replica {
  const { from = -Infinity, to = Infinity } = time;
  const numbers = replica.numbers
    .subarray(start, stop)
    .filter(
      (number) => replica.times[number] >= from - TIME_SLACK && replica.times[number] <= to + TIME_SLACK,
    )
    .filter((_, position) => position % step === 0);
  return {
    parts: replica.parts,
    numbers,
    times: Float64Array.from(numbers, (number) => replica.times[number]),
    partOf: numbers.map((number) => replica.partOf[number]),
    placeInPart: numbers.map((number) => replica.placeInPart[number]),
  };
}

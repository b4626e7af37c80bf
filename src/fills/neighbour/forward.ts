import { type NeighbourMethod, oneValue, waitingRecords } from "./method.js";

export const forward: NeighbourMethod<false> = {
  kind: "neighbour",
  computes: false,
  usesBefore: true,
  usesAfter: false,
  valueAt: (gap) => gap.before,
  holds: (step) =>
    step.maxgap === undefined
      ? oneValue(step)
      : `${oneValue(step)}, and ${waitingRecords(step, "the gap ends")}`,
};

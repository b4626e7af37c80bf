import { type NeighbourMethod, waitingRecords } from "./method.js";

export const backward: NeighbourMethod<false> = {
  kind: "neighbour",
  computes: false,
  usesBefore: false,
  usesAfter: true,
  valueAt: (gap) => gap.after,
  holds: (step) => waitingRecords(step, "the next value", step.limit),
};

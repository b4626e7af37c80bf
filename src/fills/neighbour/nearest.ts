import type { Gap } from "./gap.js";
import { type NeighbourMethod, oneValue, waitingRecords } from "./method.js";
import { distance, exceeds, type Position } from "../axis/position.js";

const prefersBefore = ({ before, from, to }: Gap, at: Position): boolean =>
  before !== undefined && !exceeds(distance(from, at), distance(at, to));

export const nearest: NeighbourMethod<false> = {
  kind: "neighbour",
  computes: false,
  usesBefore: true,
  usesAfter: true,
  prefersBefore,
  valueAt: (gap, at) => (gap.after === undefined || prefersBefore(gap, at) ? gap.before : gap.after),
  holds: (step) => `${oneValue(step)}, and ${waitingRecords(step, "its nearer neighbour is known")}`,
};

import { Backlog } from "./batch/backlog.js";
import { NO_WAITS } from "./neighbour/waits.js";
import type { Operator, OperatorContext } from "./operator.js";

/** Two passes over input that can be read only once: every batch waits until `first` has seen them all. */
export function holdingOperator(
  first: Operator,
  second: Operator,
  context: OperatorContext,
  onClose?: () => void,
): Operator {
  const backlog = new Backlog(context);
  let ended = false;
  return {
    accept(batch) {
      first.accept(batch);
      backlog.add(batch, NO_WAITS);
      backlog.keepToBudget();
      return false;
    },
    release() {
      if (!ended) return undefined;
      if (backlog.first() === undefined) {
        ended = false;
        second.end();
        return undefined;
      }
      const batch = backlog.shift();
      second.accept(batch);
      return batch;
    },
    end() {
      first.end();
      ended = true;
    },
    close() {
      first.close();
      backlog.discard();
      onClose?.();
    },
  };
}

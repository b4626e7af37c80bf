import { parentPort } from "node:worker_threads";
import { serializeError } from "../../core/error-transfer.js";
import type { Block } from "../../formats/format.js";
import { guardHeap } from "../heap.js";
import { keepBytes, type Reply, type Request, type Task, type WithBytes } from "./messages.js";

/** A worker's side of a `Pool`: makes a task from each spec, and answers blocks in order. */
export function serve<Spec, Result extends WithBytes, Input extends Block>(
  create: (spec: Spec) => Promise<Task<Result, Input>>,
): void {
  const reply = (message: Reply<Result>): void => parentPort?.postMessage(message);
  guardHeap();
  let task: Promise<Task<Result, Input>>;
  let previous = Promise.resolve();
  const answer = async ({ spec, block }: Request<Spec>): Promise<void> => {
    try {
      if (spec !== undefined) task = create(spec);
      reply({ kind: "result", result: keepBytes((await task)(block as Input), block) });
    } catch (error) {
      reply({ kind: "error", error: serializeError(error) });
    }
  };
  parentPort?.on("message", (request: Request<Spec>) => (previous = previous.then(() => answer(request))));
  reply({ kind: "ready" });
}

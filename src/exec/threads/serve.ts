import { parentPort } from "node:worker_threads";
import { serializeError } from "../../core/error-transfer.js";
import type { Block } from "../../formats/format.js";
import { guardHeap } from "../heap.js";
import { keepBytes, type Reply, type Request, type Task, type WithBytes } from "./messages.js";

/** A worker's side of a `Thread`: makes a task from each spec, and answers blocks in order. */
export function serve<Spec, Result extends WithBytes, Input extends Block>(
  create: (spec: Spec) => Promise<Task<Result, Input>>,
): void {
  const reply = (message: Reply<Result>): void => parentPort?.postMessage(message);
  guardHeap();
  const tasks = new Map<number, Promise<Task<Result, Input>>>();
  let previous = Promise.resolve();
  const answer = async (request: Request<Spec>): Promise<void> => {
    if ("forget" in request) return request.forget.forEach((task) => tasks.delete(task));
    const { task, spec, block } = request;
    try {
      if (spec !== undefined) tasks.set(task, create(spec));
      const run = (await tasks.get(task)) as Task<Result, Input>;
      reply({ kind: "result", result: keepBytes(run(block as Input), block) });
    } catch (error) {
      reply({ kind: "error", error: serializeError(error) });
    }
  };
  parentPort?.on("message", (request: Request<Spec>) => (previous = previous.then(() => answer(request))));
  reply({ kind: "ready" });
}

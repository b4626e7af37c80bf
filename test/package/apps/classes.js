import { isMainThread } from "node:worker_threads";

class IntegerAdd {
  name() {
    return "int_add";
  }
  inputTypes() {
    return ["int", "int"];
  }
  resultType() {
    return "int";
  }
  static invoke(left, right) {
    return left + right;
  }
}

/** Tells which kind of thread repaired a record. */
class ThreadOf {
  name() {
    return "thread_of";
  }
  inputTypes() {
    return ["int"];
  }
  resultType() {
    return "string";
  }
  produceResult(input) {
    return `${isMainThread ? "main" : "worker"} ${input.getInt(0)}`;
  }
}

export default [IntegerAdd, ThreadOf];

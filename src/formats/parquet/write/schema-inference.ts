import type { OutputColumn, Plan } from "../../../plan/logical/plan.js";
import { isUntyped } from "../../../types/data-type.js";
import type { ReadSpec, SchemaInference } from "../../format.js";
import { TypeInference } from "./type-inference.js";

/** Infers the types of a plan's untyped outputs by looking at every value. */
export function inferSchema(plan: Plan, readSpec: ReadSpec): SchemaInference | undefined {
  const isText = (column: OutputColumn): boolean => readSpec.format === "csv" && column.written === "never";
  const inferences = plan.outputs.map((column) =>
    isUntyped(column.type) && !isText(column) ? new TypeInference(plan.settings) : undefined,
  );
  if (!inferences.some(Boolean)) return undefined;
  const inferred = plan.outputs.flatMap(({ slot }, index) =>
    inferences[index] ? { slot, inference: inferences[index] } : [],
  );
  return {
    slots: inferred.map(({ slot }) => slot),
    see: (index, value) => inferred[index].inference.observe(value),
    columns: () =>
      plan.outputs.map(({ name, type }, index) => ({ name, type: inferences[index]?.type() ?? type })),
  };
}

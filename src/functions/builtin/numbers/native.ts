import { isUntyped } from "../../../types/data-type.js";
import { formWith } from "../../../types/untyped/number-forms.js";
import { Exact, type Untyped } from "../../../types/untyped/untyped.js";
import type { Definition } from "../../definition.js";

/** Under `values: "native"`, a function of untyped numbers takes NaN for null, and its result keeps their form. */
export const withNativeNumbers = (definition: Definition): Definition => ({
  ...definition,
  build(args, context) {
    const call = definition.build(args, context);
    if (!context.settings.native || call.kind !== "apply" || !isUntyped(call.type)) return call;
    const exact = call.run as (...values: Untyped[]) => Untyped;
    function run(...values: Untyped[]): Untyped {
      if (values.some(Number.isNaN)) return null;
      const result = exact(...values);
      return result instanceof Exact ? new Exact(result.value, values.reduce(formWith, undefined)) : result;
    }
    return { ...call, run, nullable: true };
  },
});

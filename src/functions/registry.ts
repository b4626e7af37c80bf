import { type NullfixError, programError } from "../core/errors.js";
import { similarNames } from "../core/similar-names.js";
import { ARITHMETIC } from "./builtin/numbers/arithmetic.js";
import { CAST_SYNTAX } from "./builtin/cast-syntax.js";
import { COLLECTIONS } from "./builtin/nested/collections.js";
import { COMPARISON } from "./builtin/comparison.js";
import { CONVERSION } from "./builtin/conversion.js";
import { DATES } from "./builtin/dates.js";
import type { Definition } from "./definition.js";
import { adviceFor, counterpartOf } from "./unknown-function.js";
import { LOGIC } from "./builtin/logic.js";
import { MATH } from "./builtin/numbers/math.js";
import { withNativeNumbers } from "./builtin/numbers/native.js";
import { NULLS } from "./builtin/nulls.js";
import { PATTERNS } from "./builtin/strings/patterns.js";
import { STRINGS } from "./builtin/strings/strings.js";
import { userDefinitions } from "./user/definition.js";
import type { UserDefinition } from "./user/define.js";

export interface Family {
  readonly title: string;
  readonly definitions: readonly Definition[];
}

export const FAMILIES: readonly Family[] = [
  { title: "Nulls", definitions: NULLS },
  { title: "Logic", definitions: LOGIC },
  { title: "Comparison", definitions: COMPARISON },
  { title: "Arithmetic", definitions: ARITHMETIC.map(withNativeNumbers) },
  { title: "Math", definitions: MATH.map(withNativeNumbers) },
  { title: "Types", definitions: [...CAST_SYNTAX, ...CONVERSION] },
  { title: "Strings", definitions: STRINGS },
  { title: "Patterns", definitions: PATTERNS },
  { title: "Dates", definitions: DATES },
  { title: "Arrays, maps and structs", definitions: COLLECTIONS },
];

/** A released program may have user functions of these names, which then go before ours. */
const REPLACEABLE = new Set(["num_nulls", "num_nonnulls"]);

/** Every function that one program can call, by its name in lower case. */
export function createRegistry(user: readonly UserDefinition[]): ReadonlyMap<string, Definition> {
  const registry = new Map<string, Definition>();
  for (const definition of FAMILIES.flatMap((family) => family.definitions)) {
    for (const name of definition.names) registry.set(name, definition);
  }
  const builtIn = new Set(registry.keys());
  for (const definition of userDefinitions(user)) {
    const [name] = definition.names;
    if (registry.has(name) && !(REPLACEABLE.has(name) && builtIn.delete(name))) {
      const other = builtIn.has(name) ? "a built-in function" : "another user function";
      throw programError("ROUTINE_ALREADY_EXISTS", `The user function ${name} has the name of ${other}.`, {
        hint: builtIn.has(name) ? "Rename it." : "Rename one. For overloads, write one definition with bind.",
      });
    }
    registry.set(name, definition);
  }
  return registry;
}

export function unknownFunction(name: string, registry: ReadonlyMap<string, Definition>): NullfixError {
  const advice = adviceFor(name);
  if (advice)
    return programError("UNRESOLVED_ROUTINE", `${name} is a Spark function that nullfix does not have.`, {
      hint: advice,
    });
  const near = similarNames(
    name,
    [...registry.keys()].filter((known) => /^\w+$/.test(known)),
  );
  const meant = counterpartOf(name) ?? near.join(" or ");
  const guess = meant ? `Did you mean ${meant}? ` : "";
  return programError("UNRESOLVED_ROUTINE", `There is no function called ${name}.`, {
    hint: `${guess}"nullfix functions" lists them all, and --udf adds your own.`,
  });
}

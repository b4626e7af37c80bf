// Checks a user's definitions, and turns each into a function that analysis can call.
import { NullfixError, programError, quoteForMessage } from "../../core/errors.js";
import { parseType } from "../../language/parser/parse.js";
import { type DataType, typeName, UNTYPED } from "../../types/data-type.js";
import { castTo, expect } from "../convert.js";
import type { Context, Definition } from "../definition.js";
import type { Expr } from "../expr.js";
import { ASYNC_HINT, callOf, describeThrown } from "./call.js";
import type { AnyBoundFunction, UserDefinition } from "./define.js";
import { isDefinition, UserMembers } from "./members.js";

const DEFINITION_HINT =
  'A definition is { name: "twice", inputTypes: ["int"], resultType: "int", invoke: (n) => n * 2 }.';

const invalid = (message: string, hint = DEFINITION_HINT): NullfixError =>
  programError("INVALID_USER_FUNCTION", message, { hint });

function typeOf(text: unknown, role: string, name: string): DataType {
  if (typeof text !== "string")
    throw invalid(`The user function ${name} needs the name of a type as its ${role}.`);
  if (text === "untyped") return UNTYPED;
  try {
    return parseType(text);
  } catch (error) {
    if (!(error instanceof NullfixError)) throw error;
    throw programError(
      error.code,
      `The user function ${name} has ${quoteForMessage(text)} as its ${role}. ${error.message}`,
      {
        hint: error.hint ?? DEFINITION_HINT,
      },
    );
  }
}

function checkMethod(name: string, method: string, given: unknown): void {
  if (given === undefined) return;
  if (typeof given !== "function")
    throw invalid(`The ${method} of the user function ${name} is not a function.`);
  if (/Async|Generator/.test(Object.prototype.toString.call(given))) {
    throw invalid(
      `The ${method} of the user function ${name} is async or a generator, but must return its result at once.`,
      ASYNC_HINT,
    );
  }
}

function checkBound(name: string, bound: AnyBoundFunction): void {
  if (!Array.isArray(bound.inputTypes))
    throw invalid(`The user function ${name} needs an array as its inputTypes.`);
  for (const flag of ["deterministic", "resultNullable"] as const) {
    if (typeof (bound[flag] ?? true) !== "boolean")
      throw invalid(`The ${flag} of the user function ${name} is not a boolean.`);
  }
  checkMethod(
    name,
    bound.invoke === undefined ? "produceResult" : "invoke",
    bound.invoke ?? bound.produceResult,
  );
  if (!bound.invoke && !bound.produceResult) {
    const message = `The user function ${name} has neither invoke nor produceResult.`;
    throw programError("SCALAR_FUNCTION_NOT_FULLY_IMPLEMENTED", message, { hint: DEFINITION_HINT });
  }
  if (bound.invoke && bound.invoke.length > bound.inputTypes.length) {
    const counts = `${bound.invoke.length}, against ${bound.inputTypes.length}`;
    const message = `The invoke of the user function ${name} has more parameters than inputTypes: ${counts}.`;
    throw programError("SCALAR_FUNCTION_NOT_COMPATIBLE", message, {
      hint: "List one type for each parameter.",
    });
  }
}

function bindTo(name: string, given: UserMembers, args: readonly Expr[]): AnyBoundFunction {
  const { bind } = given;
  if (bind === undefined) return given.signature();
  checkMethod(name, "bind", bind);
  const types = args.map((arg) => typeName(arg.type));
  const refusal = (reason: string, cause?: unknown): NullfixError =>
    programError(
      "DATATYPE_MISMATCH",
      `The user function ${name} does not take (${types.join(", ")}): ${reason}`,
      {
        hint: "Cast the arguments, or have bind return a definition for these types.",
        cause,
      },
    );
  let bound: unknown;
  try {
    bound = bind([...types]);
  } catch (error) {
    throw refusal(describeThrown(error), error);
  }
  if (!isDefinition(bound)) throw refusal("bind returned no definition.");
  return new UserMembers(bound).signature();
}

function build(given: UserMembers, args: readonly Expr[], context: Context): Expr {
  const { name, settings } = context;
  const bound = bindTo(name, given, args);
  checkBound(name, bound);
  const inputs = bound.inputTypes.map((text) => typeOf(text, "input type", name));
  const result = typeOf(bound.resultType, "resultType", name);
  if (inputs.length !== args.length) {
    const wanted = `${inputs.length} ${inputs.length === 1 ? "argument" : "arguments"}`;
    throw programError("WRONG_NUM_ARGS", `${name} takes ${wanted}, and got ${args.length}.`, {
      hint: `Call it as ${name}(${inputs.map(typeName).join(", ")}).`,
    });
  }
  const cast = args.map((arg, at) =>
    inputs[at] === UNTYPED ? castTo(arg, UNTYPED, settings) : expect(arg, inputs[at], context),
  );
  return callOf(name, bound, cast, result, (given.deterministic ?? true) && (bound.deterministic ?? true));
}

/** Only the names are checked here. The rest of a definition is checked when a program calls it. */
export function userDefinitions(functions: readonly UserDefinition[]): Definition[] {
  if (!Array.isArray(functions)) throw invalid("User functions must come as an array of definitions.");
  return Array.from(functions, (each: unknown, index): Definition => {
    const given = isDefinition(each) ? new UserMembers(each) : undefined;
    const written = given?.name;
    if (!given || typeof written !== "string" || written === "") {
      throw invalid(`User function ${index + 1} is not an object or a class with a name.`);
    }
    const name = written.toLowerCase();
    return {
      names: [name],
      signature: `${name}(…)`,
      summary: "A user function.",
      examples: [],
      arity: [0, Infinity],
      build: (args, context) => build(given, args, context),
    };
  });
}

// A user function may be a plain object, or as in Spark a class or an instance of one, whose facts are methods.
import { programError } from "../../core/errors.js";
import { describeThrown } from "./call.js";
import type { AnyBoundFunction, UnboundFunction } from "./define.js";

type Members = Readonly<Record<string, unknown>>;

/** A class has one instance, however often its program is planned. */
const instances = new WeakMap<object, Members>();

function guarded<T>(what: string, run: () => T): T {
  try {
    return run();
  } catch (cause) {
    throw programError("INVALID_USER_FUNCTION", `${what} failed: ${describeThrown(cause)}`, {
      hint: "It is called with no arguments. If a class needs some, give an instance of it instead.",
      cause,
    });
  }
}

function instanceOf(given: object): Members {
  if (typeof given !== "function") return given as Members;
  const create = given as new () => Members;
  const instance = instances.get(given) ?? guarded(`The constructor of ${given.name}`, () => new create());
  instances.set(given, instance);
  return instance;
}

export const isDefinition = (given: unknown): given is object =>
  typeof given === "function" ? given.prototype !== undefined : typeof given === "object" && given !== null;

/** Reads a definition's members in any of their forms. They have the types of a plain one only once they are checked. */
export class UserMembers {
  private readonly instance: Members;
  /** Its class, if it is more than a plain object. */
  private readonly statics: Members | undefined;

  constructor(given: object) {
    this.instance = instanceOf(given);
    const type = Object.getPrototypeOf(this.instance)?.constructor as Members | undefined;
    this.statics = type?.name === "Object" ? undefined : type;
  }

  /** A class without one goes by its own. */
  get name(): unknown {
    return this.fact("name");
  }

  get bind(): UnboundFunction["bind"] | undefined {
    return bound(this.instance, "bind") as UnboundFunction["bind"] | undefined;
  }

  get deterministic(): boolean | undefined {
    return (this.fact("deterministic") ?? this.fact("isDeterministic")) as boolean | undefined;
  }

  signature(): AnyBoundFunction {
    const { instance, statics } = this;
    return {
      inputTypes: this.fact("inputTypes"),
      resultType: this.fact("resultType"),
      resultNullable: this.fact("resultNullable") ?? this.fact("isResultNullable"),
      deterministic: this.deterministic,
      invoke: bound(instance, "invoke") ?? (statics && bound(statics, "invoke")),
      produceResult: bound(instance, "produceResult"),
    } as AnyBoundFunction;
  }

  private fact(name: string): unknown {
    const owner = this.instance[name] === undefined ? this.statics : this.instance;
    const member = owner?.[name];
    return typeof member === "function"
      ? guarded(`A user function's ${name}()`, () => member.call(owner))
      : member;
  }
}

function bound(owner: Members, name: string): unknown {
  const member = owner[name];
  return typeof member === "function" ? member.bind(owner) : member;
}

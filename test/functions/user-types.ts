// Compiled, never run, by user-types.test.js.
import { scalarFunction, type JavaScriptType, type UserFunction } from "../../src/functions/user/define.js";
import type { Decimal } from "../../src/types/decimal/decimal.js";

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function holds<Claim extends true>(): Claim;

holds<Same<JavaScriptType<"DECIMAL(10, 2)">, Decimal>>();
holds<Same<JavaScriptType<"array<array<bigint>>">, ((bigint | null)[] | null)[]>>();
holds<Same<JavaScriptType<"map<decimal(5,2), binary>">, Map<Decimal, Uint8Array | null>>>();
holds<
  Same<
    JavaScriptType<"struct<Id: int, tags map<string,date>, at struct<x:double>>">,
    { Id: number | null; tags: Map<string, number | null> | null; at: { x: number | null } | null }
  >
>();

export const accepted: UserFunction[] = [
  scalarFunction({
    name: "direct",
    inputTypes: ["int", "timestamp", "string", "decimal(5,2)"],
    resultType: "bigint",
    invoke(count, when, text, amount) {
      holds<
        Same<
          [typeof count, typeof when, typeof text, typeof amount],
          [number, bigint, string | null, Decimal | null]
        >
      >();
      return text === null ? amount?.unscaled : when + BigInt(count);
    },
  }),
  scalarFunction({
    name: "by_row",
    inputTypes: ["boolean", "string"],
    resultType: "string",
    produceResult(row) {
      const flag = row.get(0);
      holds<Same<typeof flag, boolean | null>>();
      return flag ? row.get(1) : null;
    },
  }),
  scalarFunction({
    name: "overloaded",
    bind: ([type]) => ({ inputTypes: [type], resultType: "int", invoke: (text: string) => text.length }),
  }),
  { name: "plain", inputTypes: ["int"], resultType: "int", invoke: (n: number) => n },
];

// @ts-expect-error The result is not a string.
scalarFunction({ name: "f", inputTypes: ["int"], resultType: "string", invoke: (n) => n });
// @ts-expect-error A string can be null.
scalarFunction({ name: "f", inputTypes: ["string"], resultType: "int", invoke: (text) => text.length });
// @ts-expect-error There are more parameters than types.
scalarFunction({ name: "f", inputTypes: [], resultType: "int", invoke: (n: number) => n });
// @ts-expect-error The result is a promise.
scalarFunction({ name: "f", inputTypes: [], resultType: "int", invoke: async () => 1 });
// @ts-expect-error There is no name.
scalarFunction({ inputTypes: [], resultType: "int", invoke: () => 1 });

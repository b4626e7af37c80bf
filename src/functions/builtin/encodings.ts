import { fromBase64, fromHex, toBase64, toHex } from "../../types/bytes.js";
import { BIGINT, BINARY, isNumeric, STRING } from "../../types/data-type.js";
import { dataError, quoteForMessage } from "../../core/errors.js";
import { castTo, expect } from "../convert.js";
import type { Definition } from "../definition.js";
import { fixed } from "../signature.js";

/** Java's MIME decoder skips whatever is not base64, but minds how the text ends. */
function unbase64(text: string): Uint8Array {
  const [, data, padding] = /^([^=]*)(.*)$/s.exec(text)!;
  const digits = data.replace(/[^A-Za-z\d+/]/g, "");
  const needed = "=".repeat((4 - (digits.length % 4)) % 4);
  const ends =
    padding === "" || (needed !== "" && padding.startsWith(needed) && !/[A-Za-z\d+/]/.test(padding));
  const bytes = ends ? fromBase64(digits) : null;
  if (bytes) return bytes;
  throw dataError("CONVERSION_INVALID_INPUT", `${quoteForMessage(text)} is not base64.`, {
    hint: "Its length or its closing = signs are wrong. It may have been cut short.",
  });
}

export const ENCODINGS: readonly Definition[] = [
  {
    names: ["hex"],
    signature: "hex(value)",
    summary:
      "A number, or the bytes of a string or binary value, in hexadecimal. An untyped value is a string.",
    examples: [
      { call: "hex(255)", result: "FF" },
      { call: "hex('é')", result: "C3A9" },
    ],
    arity: [1, 1],
    build([value], context) {
      if (isNumeric(value.type)) {
        const run = (number: bigint): string => BigInt.asUintN(64, number).toString(16).toUpperCase();
        return fixed([BIGINT], STRING, run)([value], context);
      }
      const direct = value.type.kind === "binary" || value.type.kind === "untyped";
      const bytes = castTo(direct ? value : expect(value, STRING, context), BINARY, context.settings);
      return fixed([BINARY], STRING, toHex)([bytes], context);
    },
  },
  {
    names: ["unhex"],
    signature: "unhex(text)",
    summary: "The bytes that hexadecimal digits spell, or null if there is any other character.",
    examples: [{ call: "string(unhex('4E41'))", result: "NA" }],
    arity: [1, 1],
    build: fixed([STRING], BINARY, (text: string) => (/^[\da-f]*$/i.test(text) ? fromHex(text) : null), {
      nullable: true,
    }),
  },
  {
    names: ["base64"],
    signature: "base64(value)",
    summary: "The bytes in base64. As in Spark, a CRLF parts each 76 characters from the next.",
    examples: [{ call: "base64('none')", result: "bm9uZQ==" }],
    arity: [1, 1],
    build: fixed([BINARY], STRING, (bytes: Uint8Array) => toBase64(bytes).replace(/.{76}(?!$)/g, "$&\r\n")),
  },
  {
    names: ["unbase64"],
    signature: "unbase64(text)",
    summary: "The bytes that base64 text spells. Characters outside its alphabet are skipped.",
    examples: [{ call: "string(unbase64('bm9uZQ=='))", result: "none" }],
    arity: [1, 1],
    build: fixed([STRING], BINARY, unbase64),
  },
];

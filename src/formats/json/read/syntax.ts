import type { CellSyntax } from "../../../fills/batch/cell-syntax.js";
import { decodeLosslessly } from "../../../kernel/lossless.js";
import { Json } from "../../../types/untyped/untyped.js";
import { asBuffer } from "../../feed.js";
import { asByteString, internSyntax } from "../../syntaxes.js";
import { BACKSLASH, QUOTE } from "../bytes.js";
import type { JsonConversion } from "../framing.js";
import { oneLine } from "../one-line.js";

export const jsonSyntax = ({ plan, readSpec }: Omit<JsonConversion, "writeSpec">): CellSyntax =>
  internSyntax([readSpec.framing, plan.open, plan.settings.decimalComma], () => {
    const { open } = plan;
    const { decimalComma } = plan.settings;
    const bare = decimalComma ? "tf" : "tf-0123456789";
    return {
      quote: QUOTE,
      escape: BACKSLASH,
      point: decimalComma ? 0 : ".".charCodeAt(0),
      bareStarts: Uint8Array.from({ length: 256 }, (_, byte) =>
        Number(bare.includes(String.fromCharCode(byte))),
      ),
      read(bytes, start, end) {
        const source = decodeLosslessly(asBuffer(bytes), start, end);
        // A table's cell has no use for the indentation of a nested value.
        return new Json(open ? source : oneLine(source));
      },
      cellFor: (text) => new Json(JSON.stringify(text)),
      spellingOf: (value) =>
        value instanceof Json && !value.source.includes("\n") ? asByteString(value.source) : undefined,
    };
  });

import type { FormatOptions } from "../../formats/format.js";
import { parseDocumentPath } from "../../formats/json/read/document/path.js";
import { listedColumns, tokensOf } from "../../plan/logical/options.js";
import { BARE_WORDS } from "../../types/untyped/null-tokens.js";
import type { StreamOptions } from "../options.js";
import { optionsWith } from "./registry.js";

const DEFAULT_MAX_RECORD_SIZE = 64 << 20;

export const formatOptionsOf = (options: StreamOptions): FormatOptions => ({
  ...optionsWith("sentToFormats", options),
  header: !options.noHeader,
  columns: listedColumns(options),
  records: options.records === undefined ? undefined : parseDocumentPath(options.records),
  bareNulls: BARE_WORDS.filter((word) => tokensOf(options.null).includes(word)),
  skip: options.skip ?? 0,
  skipAfterHeader: options.skipAfterHeader ?? 0,
  footer: options.footer ?? 0,
  nullTokens: tokensOf(options.null),
  maxRecordSize: options.maxRecordSize ?? DEFAULT_MAX_RECORD_SIZE,
  decimalComma: options.decimalComma ?? false,
  engine: options.engine ?? "auto",
});

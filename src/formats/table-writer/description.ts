import { ALIGNED, SLACK } from "../../kernel/assembly/layout.js";
import { encodeLosslessly } from "../../kernel/lossless.js";
import * as layout from "./assembly/layout.js";

/** Which cells of an input column are null. An empty one always is, or in a dump `\N`. */
export interface NullRule {
  /** The texts that are null once they are trimmed. */
  readonly tokens: readonly string[];
  /** Whether a quoted cell is never null. */
  readonly strict: boolean;
}

/** How a value is written in JSON: one of the forms in assembly/layout.ts, and for a decimal its size. */
export type Form = readonly [form: number, digits?: number, places?: number];

export interface Column {
  /** Its place among a record's cells; -1 if the input lacks it. */
  readonly position: number;
  /** Where its value is; -1 if that is always the record's own cell. */
  readonly slot: number;
  /** What stands before its cell. */
  readonly prefix: string;
  /** How its null is written; undefined if that fails. */
  readonly nullText: string | undefined;
  /** Given if the kernel is to tell which of its cells are null. */
  readonly nulls?: NullRule;
  readonly form?: Form;
}

/** What the kernel needs to know of CSV output. */
export interface CsvStyle {
  /** One of the styles in kernel/assembly/layout.ts. */
  readonly style: number;
  readonly delimiter: string;
  readonly quote: string;
  readonly escape: string;
  readonly comment?: string;
  readonly padded: boolean;
  readonly nullAs?: string;
  readonly escapeFormulas: boolean;
  readonly decimalComma: boolean;
}

export interface Table {
  readonly columns: readonly Column[];
  /** What ends a record, in at most eight bytes. From CSV to CSV that is its own line end. */
  readonly suffix: string;
  /** Texts whose first byte keeps a cell from being copied: two for JSON, and up to four for CSV. From CSV to CSV, only the first counts. */
  readonly marks: readonly string[];
  /** Undefined for JSON. */
  readonly csv?: CsvStyle;
}

interface SourceMarks {
  readonly quote: number;
  readonly escape: number;
}

const FORMULA_STARTS = "=+-@\t\r";
/** A template that is said to be this long never fits, so its column is always left to JavaScript. */
const TOO_LONG = 1 << 29;

const firstByte = (text = ""): number => encodeLosslessly(text)[0] ?? -1;

function wordsOf(...words: number[]): Buffer {
  return Buffer.from(Int32Array.from(words).buffer);
}

function listOf(texts: readonly string[]): Buffer {
  const encoded = texts.map((text) => Buffer.from(text));
  return Buffer.concat([...encoded.flatMap((text) => [wordsOf(text.length), text]), wordsOf(-1)]);
}

/** The table in the form of assembly/layout.ts. */
export function describe({ columns, suffix, marks, csv }: Table, source: SourceMarks): Buffer {
  const head = Buffer.alloc(layout.COLUMNS + columns.length * layout.COLUMN_SIZE);
  const parts: Buffer[] = [head];
  let size = head.length;
  const offsets = new Map<string, number>();
  /** Adds a part, unless one with this key is there already, and gives its offset. */
  function add(key: string, create: () => Buffer): number {
    if (!offsets.has(key)) {
      const part = create();
      offsets.set(key, size);
      parts.push(part);
      size += part.length;
    }
    return offsets.get(key) as number;
  }
  const addList = (texts: readonly string[]): number => add(JSON.stringify(texts), () => listOf(texts));

  function rulesOf({ nulls, form = [layout.STRING] }: Column, isFirst: boolean): Buffer {
    const rules = Buffer.alloc(layout.RULES_SIZE).fill(Number(form[0] !== layout.STRING), 0, layout.TOKENS);
    const starts = [
      ...(nulls?.tokens ?? []),
      // A dump spells a tab or a CR with a backslash.
      ...(csv?.escapeFormulas ? `${FORMULA_STARTS}\\` : []),
      nulls?.tokens.length || csv?.padded ? " " : "",
      csv?.nullAs,
      isFirst ? csv?.comment : "",
    ];
    // The first byte after the opening quote of an empty text is its closing quote.
    for (const byte of [source.quote, ...starts.map(firstByte)]) if (byte >= 0) rules[byte] = 1;
    const tokens = nulls ? addList(nulls.tokens) : 0;
    wordsOf(tokens, Number(nulls?.strict), ...form.map((word = 0) => word)).copy(rules, layout.TOKENS);
    return rules;
  }

  const markBytes = [...marks.map(firstByte), ...(csv ? [] : [source.quote, source.escape])].filter(
    (byte) => byte >= 0,
  );
  for (let mark = 0; mark < 4; mark++) head.fill(markBytes[mark] ?? markBytes[0], mark * 16, mark * 16 + 16);
  head.writeInt32LE(head.write(suffix, layout.SUFFIX), layout.SUFFIX_SIZE);
  head.fill(0x1f, layout.LAST_CONTROL, layout.COLUMNS);
  if (!csv) head.writeInt32LE(layout.TO_JSON, layout.OPTIONS);
  else {
    const options =
      (Buffer.byteLength(csv.delimiter) > 1 ? layout.LONG_DELIMITER : 0) |
      (csv.padded ? layout.PADDED : 0) |
      (csv.escapeFormulas ? layout.ESCAPES_FORMULAS : 0) |
      (csv.decimalComma ? layout.DECIMAL_COMMA : 0);
    const bytes = [csv.quote, csv.escape, csv.delimiter, csv.comment].map(firstByte);
    wordsOf(...bytes, addList(csv.nullAs === undefined ? [] : [csv.nullAs]), options, csv.style).copy(
      head,
      layout.QUOTE,
    );
  }
  columns.forEach((column, index) => {
    const { position, slot, prefix, nullText, nulls, form } = column;
    const at = layout.COLUMNS + index * layout.COLUMN_SIZE;
    const text = prefix + (nullText ?? "");
    const template = encodeLosslessly(text);
    const set = (offset: number, word: number): number => head.writeInt32LE(word, at + offset);
    template.copy(head, at, 0, layout.HANDLE);
    set(layout.HANDLE, slot < 0 && position >= 0 ? layout.OWN : 0);
    set(layout.POSITION, Math.max(position, 0));
    set(layout.PREFIX_SIZE, Buffer.byteLength(prefix));
    set(layout.TEMPLATE_SIZE, nullText === undefined ? TOO_LONG : template.length);
    set(
      layout.TEMPLATE,
      add(`template ${text}`, () => template),
    );
    set(
      layout.RULES,
      add(`rules ${JSON.stringify([nulls, form, index === 0])}`, () => rulesOf(column, index === 0)),
    );
    set(layout.IS_FIRST, Number(index === 0));
    set(
      layout.STAYS,
      Number(position >= 0 && (csv?.style === ALIGNED || (index === 0) === (position === 0))),
    );
  });
  return Buffer.concat([...parts, Buffer.alloc(SLACK)]);
}

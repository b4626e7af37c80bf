import fc from "fast-check";

const NUMBERS = ["0", "-0", "7", "-999", "1.50", "0.001", "1e3", "-2.5E-2", "12345678901234567890123"];
const STRINGS = [
  ...['""', '"x"', '"NA"', '" NA "', '"N\\u0041"', '"12"', '"007"', '"é東"', '"\\ud83d\\ude00"', '"}],{"'],
  ...['"\\""', '"\\\\"', '"\\/\\b\\f\\n\\r\\t"', '"more than sixteen bytes, \\" and then some more"'],
];
export const KEYS = [
  "a",
  "b",
  "c",
  "",
  "é",
  "a rather long key, one of two",
  "a rather lung key, one of two",
];
// No key is a lone backslash: having read one, the JSON.parse of Node 24 takes other escaped keys for it.
const KEY_SPELLINGS = [...KEYS, "a", "b", "c", "\\u0061", "\\u00e9", "other", "x\\\\"].map(
  (key) => `"${key}"`,
);

/** The text of an object, with every kind of value, spelling and spacing. */
export function objectText(multiline) {
  const space = fc.constantFrom("", "", "", "", " ", "\t", ...(multiline ? ["\n  ", "\r\n "] : []));
  const padded = (part) => fc.tuple(space, part, space).map((parts) => parts.join(""));
  const list = (item, open, close) =>
    fc.tuple(fc.array(item, { maxLength: 4 }), space).map(([items, gap]) => open + items + gap + close);
  const object = (value) =>
    list(
      fc.tuple(padded(fc.constantFrom(...KEY_SPELLINGS)), padded(value)).map((parts) => parts.join(":")),
      "{",
      "}",
    );
  const scalar = fc.oneof(
    fc.constantFrom("null", "null", "null", "true", "false"),
    fc.constantFrom(...NUMBERS),
    fc.constantFrom(...STRINGS),
  );
  const around = (inner) =>
    fc.oneof({ weight: 6, arbitrary: scalar }, object(inner), list(padded(inner), "[", "]"));
  return object(around(around(scalar)));
}

const DAMAGE = [..."{}[]\",:\\ \t\n\r\0\x1f\x7f01-+.eEunx/'", "", "null", "\\u12"];

/** The text with a few characters put in, taken out or replaced. */
export const mutated = (text, most = 2) =>
  fc
    .tuple(text, fc.array(fc.tuple(fc.nat(), fc.nat(1), fc.constantFrom(...DAMAGE)), { maxLength: most }))
    .map(([whole, edits]) =>
      edits.reduce((result, [place, removed, added]) => {
        const at = place % (result.length + 1);
        return result.slice(0, at) + added + result.slice(at + removed);
      }, whole),
    );

/** A whole input in any of the three shapes. */
export const inputText = fc.oneof(
  fc
    .tuple(fc.array(objectText(false), { minLength: 1 }), fc.constantFrom("\n", "\r\n", "\n\n"), fc.boolean())
    .map(([records, end, ended]) => records.join(end) + (ended ? end : "")),
  fc.array(objectText(true)).map((records) => ['{\n  "a": null\n}', ...records].join("\n")),
  fc
    .tuple(fc.array(objectText(true), { minLength: 1 }), fc.constantFrom(",", ", ", "\n,\n"))
    .map(([records, comma]) => `[ ${records.join(comma)}]\n`),
);

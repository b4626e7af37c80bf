// Random expressions. Each is made for one kind of value, so that most of them run without an error.

export const identifier = (name) => (/^[\p{L}_][\p{L}\d_]*$/u.test(name) ? name : `\`${name}\``);

const LITERALS = {
  number: ["0", "1", "2", "-1", "10", "100", "1.5", "0.10", "-2.25", "3000000000", "2.5D"],
  text: ["'none'", "'a'", "''", "' '", "'Ada'", "'é'", "'a,b'", `'q"'`, "'=x'", "'NA'", "'日本'", "'l\\nm'"],
  boolean: ["true", "false"],
  date: ["DATE '2024-01-01'", "DATE '2024-02-29'", "DATE '1969-12-31'"],
  timestamp: ["TIMESTAMP '2024-01-02 03:04:05'", "TIMESTAMP '2023-12-31 23:59:59.5'"],
};
export const SCALAR_KINDS = Object.keys(LITERALS);

/** In a template, `{kind}` is an expression of that kind, `{same}` one of the kind being made, and `{a|b}` a or b. */
const CHOOSING = [
  "coalesce({same}, {same})",
  "coalesce({same}, {same}, {same})",
  "{nvl|ifnull}({same}, {same})",
  "nvl2({any}, {same}, {same})",
  "nullif({same}, {same})",
  "if({boolean}, {same}, {same})",
  "if({boolean}, null, {same})",
  "CASE WHEN {boolean} THEN {same} END",
  "CASE WHEN {boolean} THEN {same} WHEN {boolean} THEN {same} ELSE {same} END",
  "CASE {text} WHEN 'a' THEN {same} WHEN {text} THEN {same} ELSE {same} END",
];
const comparisons = (kind) => [`({${kind}} {=|<>|<|<=|>|>=|<=>} {${kind}})`];
const TEMPLATES = {
  number: [
    "{zeroifnull|zeroifnull|nullifzero|abs|floor|ceil}({number})",
    "zeroifnull({number})",
    ...Array(5).fill("({number} {+|-|*} {number})"),
    "({number} {/|/|%} {2|3|7|0.5})",
    "try_{divide|add|multiply}({number}, {number})",
    "(- {number})",
    "round({number}, {0|1|2|-1})",
    "{greatest|least|nanvl}({number}, {number})",
    "cast({number} AS {double|decimal(30,2)})",
    "try_cast({number} AS {int|bigint|decimal(5,1)})",
    "try_cast({text} AS {int|double})",
    "length({text})",
    "{year|month|day}({date})",
    "datediff({date}, {date})",
  ],
  text: [
    "{upper|lower}({text})",
    "{upper|lower}({trim|ltrim|rtrim}({text}))",
    "{trim|ltrim|rtrim}({text})",
    "trim({BOTH|LEADING|TRAILING} {'a'|'é '|'0'} FROM {text})",
    "substring({text}, {1|2|0|-2|9}, {0|1|3|50})",
    "substr({text}, {2|-3})",
    "{left|right}({text}, {0|1|2|5})",
    "{lpad|rpad}({text}, {2|5|8}, {'0'|'é-'|' '})",
    "replace({text}, {'a'|' '|'ö'|','|'\"'}, {''|'_'|'ß'|','})",
    "split_part({text}, {'-'|' '|','}, {1|2|-1})",
    "concat({text}, {text})",
    "({text} || {'-'|', '} || {text})",
    "concat_ws({'-'|' '|','|''}, {text}, {any}, {text})",
    "regexp_replace({text}, {'[aeiou]'|r'\\s+'|'^.'}, {''|'<$0>'})",
    "regexp_extract({text}, {'([a-z]+)'|r'(\\d+)'}, 1)",
    "cast({any} AS string)",
    "date_format({date}, {'yyyy-MM'|'dd/MM/yyyy'|'EEE d MMM yy'})",
    "date_format({timestamp}, {'yyyy-MM-dd HH:mm'|'HH:mm:ss.SSS'})",
    "{hex|base64}(cast({text} AS string))",
  ],
  boolean: [
    ...["number", "number", "number", "text", "text", "date", "timestamp"].flatMap(comparisons),
    "({any} IS {NULL|NOT NULL})",
    "({any} IS {NULL|NOT NULL})",
    "({boolean} {AND|OR} {boolean})",
    "({boolean} {AND|OR} {boolean})",
    "(NOT {boolean})",
    "({number} {BETWEEN|NOT BETWEEN} {0|1.5} AND {50|200})",
    "({number} {IN|NOT IN} (0, 1, 2.0{|, null}))",
    "({text} {IN|NOT IN} ('a', 'Köln', 'x,y', '1'))",
    "({text} {LIKE|ILIKE|NOT LIKE} {'a%'|'%a%'|'_'|'%É%'|'%n'})",
    "({text} RLIKE {'^[a-z]'|r'\\d'})",
    "{startswith|endswith|contains}({text}, {'a'|'ö'|' '|''|'\"'})",
    "({text} IS {|NOT }DISTINCT FROM {text})",
  ],
  date: [
    "{to_date|date}({date})",
    "to_date({timestamp})",
    "{date_add|date_sub}({date}, {1|30|-365})",
    "try_cast({text} AS date)",
    "to_date(date_format({date}, 'dd.MM.yyyy'), 'dd.MM.yyyy')",
    "{greatest|least}({date}, {date})",
  ],
  timestamp: ["to_timestamp({timestamp})", "cast({date} AS timestamp)", "try_to_timestamp({text})"],
};
/** What can be read from the nested columns, by the kind that is wanted. */
const NESTED = {
  object: { text: ["{}.city", "{}['city']"], number: ["{}.age"] },
  array: { text: ["get({}, 0)", "concat_ws('+', {})"], number: ["size({})", "size(array_compact({}))"] },
};

export const literal = (random, kind) => random.pick(LITERALS[kind]);

export function randomExpression(random, columns, kind, depth) {
  if (depth <= 0) {
    const references = columns.flatMap((column) =>
      (column.kind === kind ? ["{}", "{}"] : (NESTED[column.kind]?.[kind] ?? [])).map((form) =>
        form.replace("{}", identifier(column.name)),
      ),
    );
    return references.length > 0 && random.chance(0.8) ? random.pick(references) : literal(random, kind);
  }
  const template = random.pick(random.chance(kind === "boolean" ? 0.08 : 0.35) ? CHOOSING : TEMPLATES[kind]);
  return template.replace(/\{([^{}]*)\}/g, (_, slot) => {
    if (slot.includes("|")) return random.pick(slot.split("|"));
    const wanted = slot === "same" ? kind : slot === "any" ? random.pick(SCALAR_KINDS) : slot;
    const least = wanted === "boolean" && kind !== "boolean" ? 1 : 0;
    return randomExpression(random, columns, wanted, Math.max(least, random.int(depth - 2, depth - 1)));
  });
}

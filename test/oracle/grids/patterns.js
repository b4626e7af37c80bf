import { asColumns, each, KINDS, quoted, rows, UNCLASSED } from "../function-cases.js";

const TEXT = quoted("Ab1 _é.É٣\t😀[a-z]&^$\r\nk\u0085aab\u00a0x\n");

/** Every match is marked, so one answer shows all that a pattern means. */
const marking = (patterns, text) =>
  patterns.map((pattern) => `regexp_replace(${text}, ${quoted(pattern)}, '<$0>')`);

const words = (...template) => rows(...template).flatMap((line) => line.split(/ +/));

const CLASSES = words`
  . (?s). (?d). \d \D \w \W \s \S \h \H \v \V \R \R{2} \R\n (?U)\d (?U)\w (?U)\s
  [a-c] [^a-c] [a-] [-a] []a] [^]a] [a\]] [\d-z] [a-c-z] [\w&&[^a]] [a-z&&[^b]] [a-z&&b-k&&[^k]] [a[bk]] [^a[bk]]
  [^a-z&&[ab]] [\W\d] [^\W\d] [a&b] [$^] [.] [😀-😁] [\x41-\x{62}] [\Qa-z\E] [\s\S] [\t-\r]
  \p{Lower} \p{Upper} \p{Alpha} \p{Alnum} \p{Punct} \p{Graph} \p{Print} \p{Blank} \p{Cntrl} \p{XDigit} \p{Space}
  \P{ASCII} \pL \PL \p{Lu} \p{IsLl} \p{Nd} \p{gc=So} \p{IsLatin} \p{sc=arabic} \p{IsAlphabetic} \p{IsPunct}
  \p{IsWhite_Space} \p{IsUppercase} \p{IsDigit} (?U)\p{Alpha} (?i)\p{Lower} (?i)\p{Lu} (?i)\p{IsLowercase}
  \u00e9 \x2e \x{1F600} \ud83d\ude00 \0101 \011 \cI \e \_ \& \- \é ] } / \Q[a-z]\E \Q^$ a\Q\Eb
  (?i)a (?i)é (?iu)é (?i)[A-B] (?i)[^a] (?iu)[à-ÿ] (?i:a)b a(?i)B (?i)a(?-i)B ((?i)A)B (?i)x|B (?i)\x41`;

const PLACES = words`^. .$ (?m)^. (?m).$ (?ms)^. (?ms).$ (?md)^. (?mds).$ (?s).$ (?s).\Z (?s).\z \A. (?d).$ \b. .\b (?U)\b. \B\w`;

const STRUCTURE = words`
  a* a+? a?? a{2} a{1,} a{0,1}? a*+a a++b a?+a (?>a|ab)c (?>a+)b (a|ab)(c|bcd) (a)\1 (a)\11 (?<n>b)c\k<n> (a?)\1b
  a(?=b) a(?!b) (?<=a)b (?<!a)b (?<=a{1,2})b (?<=^|c). | a| |a () (?:) (a*)* (?:a*)+b (?:a|b)*?c ^* $ \b \B (?=a)*
  (?x)a\ #c (?:(a)|b)+c (a+)++b ((a)\2)?+b`;

const INVALID = words`( ) [ [] [^] * +a a** a{ a{x} a{,2} a{2,1} { (?<n>a)(?<n>b) (?P<n>a) (?z) (?<1>a) \k<n> [b-a] [a-\d] \y \E \0 \x4 \u12 \x{110000} \p{Nope} \p [\b] [\1] (?#c)`;

export default [
  ...marking([...CLASSES, ...PLACES], TEXT),
  ...marking([...STRUCTURE, "(?x) a + # comment\n b", "(?x)[a b]"], "'aabcbcd a1 aa1'"),
  ...marking(["$", "(?m)$", "(?m)^", "\\Z", "(?d)$"], quoted("a\r\n\nb\r\n")),
  ...marking(["\\b", "\\B"], quoted("e\u0301x \u0301a_b")),
  ...[...INVALID, "\\"].map((pattern) => `'a' RLIKE ${quoted(pattern)}`),
  ...each(
    ["regexp_replace('abc', '(?<n>a)(x)?(b)', ?)"],
    ["", "$1$3", "$2", "$4", "$10", "$01", "$$", "$", "$&", "\\$1", "\\\\", "\\n", "\\", "😀"].map(quoted),
  ),
  // Spark's SQL would take a dollar sign and a brace for a variable.
  ...each(["regexp_replace('abc', '(?<n>a)', '$' || ?)"], ["'{n}'", "'{m}'", "'{1}'", "'{n'"]),
  ...each(
    ["regexp_replace('abab', '^.|$', '-', ?)"],
    ["0", "-1", "1", "2", "4", "5", "9", "null", "'2'", "2.5"],
  ),
  ...each(
    ["regexp_extract('abc', '(a)(x)?(b)', ?)", "regexp_extract('z', '(a)', ?)"],
    ["-1", "0", "1", "2", "3", "4", "null", "'1'"],
  ),
  ...each(
    ["',a,,b,', ','", "'a😀c', ''", "'', ''", "'', ','", "'abc', '(?=.)'", "'a,b', ',*'", "'a1b', '(1)'"].map(
      (args) => `split(${args}, ?)`,
    ),
    ["-1", "0", "1", "2", "3", "9"],
  ),
  ...each(
    ["'a😀%_\\nB' LIKE ?", "'a😀%_\\nB' ILIKE ?"],
    [
      "",
      "%",
      "%%",
      "______",
      "_______",
      "a%",
      "A%b",
      "%B",
      "%😀%",
      "a_\\%\\_%",
      "a%B%B",
      "%_B",
      "a.%",
      "a\\",
      "\\a%",
      "%\\\\%",
      "a%a%",
    ].map(quoted),
  ),
  ...each(["? LIKE '2%'", "'2' RLIKE ?", "split(?, '-')"], KINDS),
  ...rows`
    '' LIKE ''
    '' LIKE '%'
    '' LIKE '_'
    'a' LIKE 'a%a'
    'a\n' LIKE 'a'
    'abab' LIKE '%ab'
    'a%' LIKE 'a!%' ESCAPE '!'
    'a!' LIKE 'a!!' ESCAPE '!'
    'a\\' LIKE 'a\\' ESCAPE '!'
    'a%' LIKE 'a%%' ESCAPE '%'
    'ab' LIKE 'a!b' ESCAPE '!'
    'a%' ILIKE 'aX%' ESCAPE 'X'
    'a' LIKE 'a' ESCAPE 'xy'
    'a' NOT LIKE 'b'
    'a' LIKE null
    null LIKE 'a\\'
    'É' ILIKE 'é'
    like('a%', 'a!%', '!')
    like('a', 'a', '')
    like('a')
    null RLIKE '('
    '' RLIKE ''
    'a' NOT RLIKE 'b'
    rlike('abc', 'b')
    regexp_replace('', '', 'x')
    regexp_replace('ab', '', '-')
    regexp_replace('ab', 'x', '$9')
    regexp_replace('ab', 'a', null)
    regexp_replace('ab', '(', '')
    regexp_replace('😀aa', 'a', '-', 4)
    regexp_replace('😀aa', 'a', '-', 3)
    regexp_replace('😀aa', '^.', '-', 2)
    regexp_replace('abab', '(?<=a)b', '-', 2)
    regexp_replace('😀', '', '-')
    split('😀a', 'x*')
    regexp_replace(1231, 1, 9)
    regexp_replace('a', 'a')
    regexp_extract('ab', 'a')
    regexp_extract('ab', '(')
    regexp_extract('aab', '(a)++(b)', 2)
    regexp_extract('abab', '(?:(a)(b))+', 2)
    regexp_extract(null, '(a)')
    split('a', '(')
    split('a.b', '.')
    split('a|b', '|')
    split('a,b', ',', null)
    split('a')`,
].map(asColumns);

export const differences = [
  UNCLASSED,
  {
    reason:
      "An empty match never falls inside a character. Spark breaks one beyond U+FFFF into two question marks.",
    cases: ["regexp_replace('😀', '', '-')", "split('😀a', 'x*')"],
  },
  {
    reason: "A bad escape is INVALID_ESC in a call of like, as it is after ESCAPE.",
    cases: ["like('a', 'a', '')"],
  },
];

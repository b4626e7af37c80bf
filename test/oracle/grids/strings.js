import { asColumns, each, KINDS, quoted, rows, UNCLASSED } from "../function-cases.js";

const POSITIONS = ["-2147483648", "-6", "-4", "-1", "0", "1", "2", "5", "2147483647"];

export default [
  ...each(
    rows`
      concat(?)
      concat('a', ?)
      concat(X'61', ?)
      concat(array(1), ?)
      concat_ws('-', 'a', ?)
      trim(?)
      length(?)
      substring(?, 1, 4)
      substring('abcd', ?)
      left(?, 1)
      right(?, 1)
      lpad(?, 3)
      rpad(X'61', 3, ?)
      contains(?, X'32')
      hex(?)
      unhex(?)
      base64(?)`,
    KINDS,
  ),
  ...each(
    rows`
      substr('a😀cé', ?)
      substring('a😀cé', ?, 3)
      substring('a😀cé', -3, ?)
      hex(substring(X'01020304', ?, 3))
      left('a😀cé', ?)
      right('a😀cé', ?)
      split_part('a😀b😀😀c', '😀', ?)`,
    POSITIONS,
  ),
  ...each(
    rows`
      lpad('a😀', ?, '😀xy')
      rpad('a😀', ?, '')
      rpad('ab', ?)
      hex(lpad(X'0102', ?, X'0A0B'))
      hex(rpad(X'0102', ?))
      hex(rpad(X'0102', ?, X''))`,
    ["-1", "0", "1", "2", "7", "null"],
  ),
  ...each(
    ["upper(?)", "lower(?)", "length(?)", "trim(?)"],
    ["", " \ta\n ", "\u00a0a\u3000", "Straße ǆ ŉ ﬁ", "ΟΔΟΣ Σ ΑΣ.", "İıI", "𐐀𐐨", "e\u0301"].map(quoted),
  ),
  ...each(
    ["hex(unbase64(?))"],
    [
      "",
      "Y",
      "YQ",
      "YQ=",
      "YQ==",
      "YQ===",
      "YQ= =",
      "YWI",
      "YWI=",
      "YWI==",
      "YWJj",
      "YWJj=",
      "=",
      "Y=",
      "YQ==YQ==",
      "Y Q\n==",
      "YR==",
      "é-_YQ",
      "YQ==\n",
      "YWJjZ",
    ].map(quoted),
  ),
  ...each(["hex(unhex(?))"], ["", "f", "aBc", "0g", " 0", "é", "00ff"].map(quoted)),
  ...each(["base64(lpad('', ?, 'abc'))"], ["0", "1", "2", "57", "58", "114", "115"]),
  ...each(
    ["startswith(?)", "endswith(?)", "contains(?)"],
    [
      "'', ''",
      "'a', ''",
      "'', 'a'",
      "'ab', 'A'",
      "'a😀', '😀'",
      "null, 'a'",
      "'a', null",
      "X'0102', X'02'",
      "X'01', X'0101'",
      "X'', X''",
      "121, 1",
    ],
  ),
  ...rows`
    concat()
    concat('a', null, 'b')
    concat(null, null)
    concat(X'61', X'62', null)
    concat(1, 2.50, true, 1e10, 1.5F)
    concat(array(), array())
    concat(array(1), array(2.5), array(null))
    concat(array(1), array('2'))
    concat(array(1), array(true))
    concat(array(array(1)), array(array(2), null))
    concat(array(1), cast(null as array<int>))
    'a' || 1 || null
    'a' || 1 + 2
    concat_ws()
    concat_ws(',')
    concat_ws(null)
    concat_ws(null, 'a')
    concat_ws(1, 2, 3)
    concat_ws(array('a'), 'b')
    concat_ws(',', null, null)
    concat_ws(',', '', null, '')
    concat_ws(',', array(), 'a', array(null), array('b', null, 'c'), cast(null as array<string>))
    concat_ws(',', array(array('a')))
    concat_ws(',', array(1.50, 2), array(DATE'2024-01-01'))
    trim()
    trim('a', 'b', 'c')
    trim('', ' a ')
    trim(null, 'a')
    trim('a', null)
    trim('ab', 'abba')
    trim('😀', '😀😁😀')
    trim('😁', '😀')
    trim('a-c', 'abc-')
    trim(1, 12321)
    ltrim('ab', 'abcab')
    rtrim('ab', 'abcab')
    rtrim('😀x', '😀')
    ltrim('  a  ')
    rtrim('  a  ')
    trim(LEADING 'x' FROM 'xax')
    trim(TRAILING FROM ' a ')
    trim('x' FROM 'xax')
    upper(1e10)
    lower(true)
    upper(array('a'))
    upper()
    length('a', 'b')
    length(X'C3A9')
    substring('abc' FROM 2 FOR 1)
    substring('abc', 'x')
    substring('abc', 1, null)
    substring('abc', 3000000000)
    substring('abc', -2147483648, -2147483648)
    substring('abc', 2147483647, 2147483647)
    substring('abc')
    left('abc', null)
    right('abc', null)
    right('abc', '2')
    right('abc', 1.9)
    lpad('a', '3', 0)
    lpad('a', 'x')
    lpad('a', 3, null)
    lpad('a', 3, X'62')
    lpad('a')
    replace('aaa', 'aa', 'b')
    replace('abc', '', 'x')
    replace('abc', 'b')
    replace('abc', 'b', '$&$1\\')
    replace('a.c', '.', null)
    replace('', 'a', 'b')
    replace(null, 'a')
    replace(1231, 1, 9)
    replace(X'61', X'61', X'62')
    split_part('', '', 1)
    split_part('abc', '', 2)
    split_part('abc', '', -1)
    split_part('a.b', '.', '2')
    split_part('a.b', '.', 2L)
    split_part('a.b', '.', null)
    split_part(null, '.', 0)
    split_part('a.b', null, 1)
    split_part('aaa', 'aa', 2)
    split_part(1.5, '.', 2)
    hex(-1)
    hex(-1Y)
    hex(0)
    hex(-9223372036854775808)
    hex(1e30)
    hex('')
    hex('😀')
    unbase64(null)
    unbase64(1234) IS NULL
    unbase64(array('a'))`,
].map(asColumns);

export const differences = [UNCLASSED];

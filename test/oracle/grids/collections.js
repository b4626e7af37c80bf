import { asColumns, each, KINDS, rows, UNCLASSED } from "../function-cases.js";

export default [
  ...each(
    rows`
      array(1, ?)
      map(?, 1)
      map(1, 1, 3, ?)
      named_struct(?, 1)
      array(4, 5, 6)[?]
      map(2, 'a')[?]
      map('2', 'a')[?]
      named_struct('2', 1)[?]
      (?)[0]
      (?).a
      element_at(?, 1)
      element_at(array(4, 5, 6), ?)
      element_at(map(2, 'a'), ?)
      try_element_at(map('2', 'a'), ?)
      get(?, 0)
      get(array(4, 5, 6), ?)
      size(?)
      array_compact(?)
      array_contains(?, 2)
      array_contains(array(2), ?)
      array_contains(array('2'), ?)`,
    KINDS,
  ),
  ...each(
    rows`
      array(4, null, 6)[?]
      get(array(4, null, 6), ?)
      element_at(array(4, null, 6), ?)
      try_element_at(array(4, null, 6), ?)`,
    ["-2147483648", "-4", "-3", "-1", "0", "1", "3", "4", "4294967296"],
  ),
  ...[
    "1.0",
    "X'01'",
    "double('NaN')",
    "array(1, null)",
    "named_struct('a', 1.0)",
    "DATE'2024-01-01'",
    "1L",
  ].flatMap((key) => [
    `map(${key}, 1, ${key}, 2)`,
    `map(${key}, 1)[${key}]`,
    `element_at(map(${key}, 1), ${key})`,
    `array_contains(array(${key}), ${key})`,
  ]),
  ...rows`
    array()
    array(array(), array(1))
    array('a', 1.50, null)
    array(named_struct('a', 1), named_struct('a', 2.5))
    map()
    map(1)
    map(1, 'a', 1L, 'b')
    map(1, 'a', '2', 'b')
    map(2, 'a', 1, null)
    map(1, 'a', true, 'b')
    map(0D, 1, -0D, 2)
    map(-0D, 1)
    map(0D, 1)[-0D]
    map('__proto__', 1)['__proto__']
    map('a', 1)['constructor']
    map('a', 1)['A']
    map('a', 1).a
    map()[1]
    map(1.5, 'a')[1.50]
    map(1, 'a')[1.5]
    map(1, 'a')['x']
    map(1Y, 'a')[300]
    element_at(map(1Y, 'a'), 1)
    element_at(map(1L, 'a'), 1)
    element_at(map(1.5, 'a'), 1.50)
    element_at(map(1, 'a'), 5)
    element_at(map(), 1)
    element_at(array(), 1)
    element_at(cast(null as array<int>), 0)
    array()[0]
    array(array(1, 2))[0][1]
    array(1)['x']
    struct()
    struct(null, 1, 'a')
    struct(1).col1
    struct(named_struct('a', 1).a, 2)
    struct(array(1)[0])
    named_struct()
    named_struct('a')
    named_struct('a', 1, 'a', 2)
    named_struct('a', 1, 'A', 2).a
    named_struct('a' || 'b', null)
    named_struct(cast(null as string), 1)
    named_struct('Ab', 1).aB
    named_struct('a', 1).b
    named_struct('a', 1)['A']
    named_struct('ab', 1)['a' || 'b']
    named_struct('a', named_struct('b', 1)).a.b
    cast(null as struct<a:int>).a
    array(named_struct('a', 1), null).a
    array(named_struct('a', 1))['a']
    array(named_struct('a', 1))[0].a
    array(array(named_struct('a', 1))).a
    size(array())
    size(map())
    size(cast(null as array<int>))
    size(cast(null as map<int,int>))
    size(split('', ','))
    array_compact(array())
    array_compact(array(null, null))
    array_compact(array('', null, 'a'))
    array_compact(array(array(null), null))
    array_compact(cast(null as array<int>))
    array_contains(array(), 1)
    array_contains(array(null), 1)
    array_contains(array(1, null), 1)
    array_contains(array(1, null), 2)
    array_contains(array(1), cast(null as int))
    array_contains(array(0D), -0D)
    array_contains(array(1.5), 1.50)
    array_contains(array(array(1)), array(1L))
    get(array(1))`,
].map(asColumns);

export const differences = [
  UNCLASSED,
  {
    reason: "A null index gives null. In ANSI mode Spark gives 0 for a constant array.",
    cases: ["array(4, 5, 6)[null]"],
  },
  {
    reason:
      "Types do not say which of their parts can be null, so a part is nullable unless it comes straight from its constructor.",
    cases: ["named_struct('a', named_struct('b', 1)).a.b", "array(named_struct('a', 1))[0].a"],
  },
];

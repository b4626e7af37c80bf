// Values of each of Spark's types, for the grids to combine.

/** For each type, two values that differ. The first is 1 or its like, so that across types some are equal. */
export const SAMPLES = {
  void: ["null", "null"],
  boolean: ["true", "false"],
  tinyint: ["1Y", "-7Y"],
  smallint: ["cast(1 as smallint)", "cast(300 as smallint)"],
  int: ["cast(1 as int)", "cast(16777217 as int)"],
  bigint: ["cast(1 as bigint)", "cast(9007199254740993 as bigint)"],
  float: ["1.0F", "0.1F"],
  double: ["1.0D", "-2.5D"],
  "decimal(10,2)": ["cast(1 as decimal(10,2))", "cast(12.55 as decimal(10,2))"],
  "decimal(38,30)": ["cast(1 as decimal(38,30))", "cast(0.555555555555555555555555555555 as decimal(38,30))"],
  string: ["'1'", "'x'"],
  binary: ["X'31'", "X'4142'"],
  date: ["DATE '2024-01-31'", "DATE '1969-12-31'"],
  timestamp: ["TIMESTAMP '2024-01-31 00:00:00'", "TIMESTAMP '1969-12-31 23:59:59.5'"],
  timestamp_ntz: ["TIMESTAMP_NTZ '2024-01-31 00:00:00'", "TIMESTAMP_NTZ '2024-02-29 12:30:00.000001'"],
  "array<int>": ["array(1)", "array(2, null)"],
  "map<string,int>": ["map('a', 1)", "map('b', 2, 'a', null)"],
  "struct<a:int>": ["named_struct('a', 1)", "named_struct('a', cast(null as int))"],
};

export const TYPES = Object.keys(SAMPLES);
export const NUMERIC = TYPES.slice(TYPES.indexOf("tinyint"), TYPES.indexOf("string"));

export const one = (type) => SAMPLES[type][0];
export const other = (type) => SAMPLES[type][1];
export const nothing = (type) => (type === "void" ? "null" : `cast(null as ${type})`);

const typed = (type, ...texts) => texts.map((text) => `cast('${text}' as ${type})`);

/** The ends of each number type, and what lies around zero. */
export const EDGES = {
  tinyint: typed("tinyint", "-128", "-1", "0", "127"),
  smallint: typed("smallint", "-32768", "-1", "0", "32767"),
  int: typed("int", "-2147483648", "-1", "0", "2147483647"),
  bigint: typed("bigint", "-9223372036854775808", "-1", "0", "9223372036854775807"),
  float: typed("float", "NaN", "-0.0", "-Infinity", "3.4028235e38", "1.4e-45"),
  double: typed("double", "NaN", "-0.0", "0", "Infinity", "-1.7976931348623157e308", "4.9e-324"),
  decimal: [
    ...typed("decimal(38,0)", "9".repeat(38), "-1"),
    ...typed("decimal(38,38)", `0.${"9".repeat(38)}`, "-1e-38"),
    ...typed("decimal(5,2)", "0", "-999.99"),
  ],
};

/** Complex values whose parts differ in type, name or count. */
export const NESTED = [
  "array()",
  "array(null)",
  "array(1, null)",
  "array(1L)",
  "array(1.0)",
  "array(1.0F)",
  "array('1')",
  "array(array(1), null)",
  "array(array(1.50))",
  "array(named_struct('a', 1))",
  "map(1, 'x')",
  "map(1.5, 2)",
  "map('1', array(1))",
  "named_struct('a', 1, 'b', null)",
  "named_struct('A', 1L, 'b', 'x')",
  "named_struct('c', 1L, 'd', 'x')",
  "named_struct('a', '1', 'b', 2.5)",
];

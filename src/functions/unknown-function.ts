// Spark's functions that people reach for and nullfix does not have, each with what to do instead.

const WHOLE_COLUMN =
  "An expression sees one record. To fill from a whole column, write: fill x mean, median or mode.";
const NEIGHBOURS =
  "An expression sees one record. To fill from its neighbours, write: fill x forward, or backward.";

const ADVICE: Readonly<Record<string, string>> = {
  "avg mean median mode percentile percentile_approx sum count count_if stddev variance": WHOLE_COLUMN,
  "min max": "For the smallest or largest of several values in one record, use least or greatest.",
  "first first_value last last_value lag lead any_value nth_value": NEIGHBOURS,
  "len char_length character_length": "Use length.",
  ucase: "Use upper.",
  lcase: "Use lower.",
  btrim: "Use trim(characters, text).",
  "regexp regexp_like": "Use RLIKE.",
  regexp_substr: 'Use nullif(regexp_extract(text, regex, 0), "").',
  substring_index: "Use split_part, or regexp_extract.",
  "array_size cardinality": "Use size.",
  array_join: "Use if(array IS NULL, NULL, concat_ws(separator, array)).",
  dayofmonth: "Use day.",
  dateadd: "Use date_add(date, days).",
  date_diff: "Use datediff(end, start).",
  "hour minute second quarter dayofyear": "Use int(date_format(x, pattern)), with H, m, s, Q or D.",
  try_to_date: "Use date(try_to_timestamp(x, pattern)).",
  mod: "Use a % b.",
  decode: "Use CASE, or string(x) for bytes.",
  "get_json_object from_json json_tuple": "Text that holds JSON can be read directly: x.name, x[0].",
};

const OTHERS = `
  acos acosh add_months aes_decrypt aes_encrypt aggregate approx_count_distinct array_agg array_append
  array_distinct array_except array_insert array_intersect array_max array_min array_position array_prepend
  array_remove array_repeat array_sort array_union arrays_overlap arrays_zip ascii asin asinh atan atan2 atanh bin
  bit_count bit_get bit_length bool_and bool_or bround cbrt char chr collate collect_list collect_set conv
  convert_timezone corr cos cosh cot crc32 csc cume_dist curdate current_date current_timestamp current_timezone
  current_user date_from_unix_date date_part date_trunc datepart dayname dayofweek degrees dense_rank e elt encode
  exists exp explode explode_outer expm1 extract factorial filter find_in_set flatten forall format_number
  format_string from_csv from_unixtime from_utc_timestamp from_xml getbit hash hypot initcap inline
  input_file_name instr is_valid_utf8 json_array_length json_object_keys last_day levenshtein ln localtimestamp
  locate log log10 log1p log2 luhn_check make_date make_interval make_timestamp map_concat map_contains_key
  map_entries map_filter map_from_arrays map_from_entries map_keys map_values map_zip_with mask max_by md5 min_by
  monotonically_increasing_id monthname months_between next_day now ntile octet_length overlay parse_json
  parse_url percent_rank pi pmod posexplode position pow power printf radians rand randn random rank reduce
  regexp_count regexp_extract_all regexp_instr repeat reverse rint row_number sec sentences sequence sha sha1 sha2
  shiftleft shiftright shuffle sign signum sin sinh slice sort_array soundex space sqrt stack str_to_map tan tanh
  timestamp_micros timestamp_millis timestamp_seconds timestampadd timestampdiff to_binary to_char to_csv to_json
  to_number to_timestamp_ltz to_timestamp_ntz to_unix_timestamp to_utc_timestamp to_varchar to_xml transform
  transform_keys transform_values translate trunc try_avg try_mod try_parse_json try_sum try_to_binary
  try_to_number unix_date unix_micros unix_millis unix_seconds unix_timestamp url_decode url_encode uuid
  variant_get weekday weekofyear width_bucket xpath xxhash64 zip_with`;

/** Undefined for a name that is not known to be Spark's. */
export function adviceFor(name: string): string | undefined {
  const listed = (names: string): boolean => names.trim().split(/\s+/).includes(name);
  const advice = Object.entries(ADVICE).find(([names]) => listed(names))?.[1];
  return (
    advice ??
    (listed(OTHERS)
      ? '"nullfix functions" lists what there is. Write it in JavaScript and load it with --udf.'
      : undefined)
  );
}

const COUNTERPARTS: Readonly<Record<string, string>> = {
  "fillna fill_null replace_na nz combine_first": "coalesce",
  "isna is_na is_null is_empty isblank": "isnull",
  "notna notnull is_not_null is_not_empty": "isnotnull",
  "na_if null_if": "nullif",
  "ifelse if_else iif iff": "if",
};

/** Our name for a function of pandas, Polars, R, Miller or another dialect of SQL. */
export const counterpartOf = (name: string): string | undefined =>
  Object.entries(COUNTERPARTS).find(([names]) => names.split(" ").includes(name))?.[1];

import { asColumns, each, KINDS, quoted, rows, UNCLASSED } from "../function-cases.js";

const FIELDS =
  `G GGGG GGGGG y yy yyy yyyy yyyyyy yyyyyyy Q QQ QQQ QQQQ qqq M MM MMM MMMM MMMMM L LLL LLLL d dd ddd D DD DDD DDDD
  E EEEE EEEEE F FF a aa h hh hhh H HH k K KK m mm s ss S SSS SSSSSS SSSSSSSSS SSSSSSSSSS V VV z zzzz zzzzz O OO OOOO X XXX
  XXXXXX x xx xxx xxxxx Z ZZZZ ZZZZZ ZZZZZZ Y w W u e c A n N p B b T ' '' 'T' 'a''b' [HH] [HH ] { # é`.split(
    /\s+/,
  );

const PARSED = rows`
  2024-03-09 | yyyy-MM-dd
  2024-3-9 | yyyy-MM-dd
  2024-3-9 | y-M-d
  2024-003-009 | y-M-d
  2023-02-29 | yyyy-MM-dd
  2024-13-01 | yyyy-MM-dd
  2024-03-09 x | yyyy-MM-dd
  0000-01-01 | yyyy-MM-dd
  -0001-01-01 | yyyy-MM-dd
  -0000-01-01 | yyyy-MM-dd
  +2024-01-01 | yyyy-MM-dd
  +12024-01-01 | yyyy-MM-dd
  12024-01-01 | yyyy-MM-dd
  12024-01-01 | y-MM-dd
  +1-01-01 | y-MM-dd
  24-01-01 | yyyy-MM-dd
  1582-10-10 | yyyy-MM-dd
  99 | yy
  1999 | yy
  20240309 | yyyyMMdd
  2024039 | yyyyMMdd
  240309 | yyMMdd
  09032024 | ddMMyyyy
  9032024 | dMMyyyy
  1032024 | Mddyy
  202439 | yyyyMd
  20240309130501 | yyyyMMddHHmmss
  20240309130501123 | yyyyMMddHHmmssSSS
  130501123 | HHmmssSSS
  202403091305011 | yyyyMMddHHmmssS
  2024 366 | yyyy DDD
  2023 366 | yyyy D
  2024069 | yyyyDDD
  2024 69 03 | yyyy D MM
  2024 69 04 | yyyy D MM
  02-29 | MM-dd
  31 | dd
  9 mar 2024 | d MMM y
  9 MARCH 2024 | d MMMM y
  9 March 2024 | d MMM y
  9 Mar 2024 | d MMMM y
  9 Sept 2024 | d MMM y
  Mar | LLL
  44 BC | y G
  0 AD | y G
  2024 Anno Domini | yyyy GGGG
  AD | G
  12:05 AM | hh:mm a
  12:05 pm | hh:mm a
  12:05 | hh:mm
  00:05 AM | hh:mm a
  13:05 PM | hh:mm a
  13:05 PM | HH:mm a
  13:05 AM | HH:mm a
  11 PM | K a
  12 | K
  PM | a
  24 | kk
  00 | kk
  24:00 | HH:mm
  23:60 | HH:mm
  23:59:60 | HH:mm:ss
  13 05 | HH ss
  05 | mm
  -5 | m
  01.1 | ss.SSS
  01.1234 | ss.SSS
  01. | ss.SSS
  01.123456789 | ss.SSSSSSSSS
  2024 2024 | yyyy yyyy
  2024 2023 | yyyy yyyy
  2024t13 | yyyy'T'HH
  2024 | yyyy[-MM[-dd]]
  2024-03 | yyyy[-MM[-dd]]
  2024-03-09 | yyyy[/MM][-MM]-dd
  2024-3 | yyyy[-MM]
  13 Z | HH X
  13 z | HH XXX
  13 Z | HH x
  13 +05 | HH X
  13 +0530 | HH X
  13 +05:30 | HH X
  13 +05 | HH XX
  13 -05:30 | HH XXX
  13 -0530 | HH XXX
  13 +053015 | HH XXXX
  13 +05:30:15 | HH XXXXX
  13 +19:00 | HH XXX
  Z +00:00 | X XXX
  Z +01:00 | X XXX
  13 +0000 | HH Z
  13 -0800 | HH Z
  13 Z | HH Z
  13 GMT+8 | HH O
  13 GMT | HH O
  13 GMT+05:30 | HH OOOO
  13 GMT-08:00 | HH ZZZZ
  2024-07-01 13 Europe/Paris | yyyy-MM-dd HH VV
  2024-03-10 02:30 America/New_York | yyyy-MM-dd HH:mm VV
  2024-11-03 01:30 America/New_York | yyyy-MM-dd HH:mm VV
  2024-11-03 01:30 -05:00 America/New_York | yyyy-MM-dd HH:mm XXX VV
  13 Mars/Base | HH VV
  13 +01:00 | HH VV
  13 UTC+01:00 | HH VV
  13 UTC | HH z
  13 GMT | HH z
  2024-01-01 13 PST | yyyy-MM-dd HH z
  2024-07-01 13 PST | yyyy-MM-dd HH z
  2024-07-01 13 EDT | yyyy-MM-dd HH z
  2024-01-01 13 EST | yyyy-MM-dd HH z
  2024-01-01 13 CST | yyyy-MM-dd HH z
  2024-07-01 13 MST | yyyy-MM-dd HH z
  2024-07-01 13 CET | yyyy-MM-dd HH z
  2024-07-01 13 CEST | yyyy-MM-dd HH z
  2024-07-01 13 JST | yyyy-MM-dd HH z
  Sat | EEE
  1 | Q
  2024 | YYYY`.map((row) => row.split(" | ").map(quoted).join(", "));

const WRITTEN = rows`
  2024
  2024-3
  2024-3-9T
  2024-03-09 junk
  2024-03-09x
  2024-03 1
  202-03-09
  +2024-03-09
  -0044-03-15
  0002024-03-09
  294247-01-10 04:00:54.775807
  294247-01-10 04:00:54.775808
  -290308-12-21 19:59:05.224192
  5881580-07-11
  5881580-07-12
  1900-02-29
  2024-03-09 1
  2024-03-09 1:2
  2024-03-09 1:2Z
  2024-03-09 24:00:00
  2024-03-09 01:02:03.
  2024-03-09 01:02:03.1234567
  2024-03-09  01:02:03
  2024-03-09T01:02:03Z
  2024-03-09 01:02:03.5 +5:30
  2024-03-09 01:02:03+05:3
  2024-03-09 01:02:03-0800
  2024-03-09 01:02:03-8
  2024-03-09 01:02:03+18:01
  2024-03-09 01:02:03 GMT+1
  2024-03-09 01:02:03 utc
  2024-07-09 01:02:03 PST
  2024-07-09 01:02:03 EST
  2024-07-09 01:02:03 IST
  2024-07-09 01:02:03 PDT
  2024-07-09 01:02:03 Etc/GMT+5
  2024-07-09 01:02:03 europe/paris
  2024-03-31 02:30:00 Europe/Paris
  2024-10-27 02:30:00 Europe/Paris
  2024-10-06 02:15:00 Australia/Lord_Howe
  2011-12-30 12:00:00 Pacific/Apia
  1850-01-01 00:00:00 America/Los_Angeles
  290000-07-01 00:00:00 America/Los_Angeles`.map(quoted);

export default [
  ...each(["date_format(TIMESTAMP'2024-03-09 00:05:07.012345', ?)"], FIELDS.map(quoted)),
  ...each(
    ["date_format(?, 'yyyy yy y D E k h K a F Q')", "date_format(?, 'y G')"],
    ["'-0044-03-15 12:00:00'", "'0000-12-31 23:59:59'", "'12024-02-29 13:00:00'", "'1969-12-31 23:59:59.9'"],
  ),
  ...each(["to_timestamp(?)"], PARSED),
  ...each(["to_date(?)", "to_timestamp(?)"], WRITTEN),
  ...each(
    rows`
      to_date(?)
      to_date(?, 'd')
      to_timestamp(?)
      to_timestamp(?, 'd')
      try_to_timestamp(?)
      date_format(?, 'yyyy HH')
      date_add(?, 1)
      date_sub(DATE'2024-03-01', ?)
      datediff(?, '2024-01-01')
      year(?)`,
    KINDS,
  ),
  ...rows`
    to_date('')
    to_date('', '')
    to_date(' 2024-03-09', 'yyyy-MM-dd')
    to_date('\t2024-03-09\n')
    to_date('2024-03-09', null)
    to_date(null, 'bad')
    to_date(20240309, 'yyyyMMdd')
    to_date('2024-03-09 23:00 -05:00', 'yyyy-MM-dd HH:mm XXX')
    to_date('1969-12-31 23:00', 'yyyy-MM-dd HH:mm')
    to_date(DATE'2024-03-09', null)
    to_date(DATE'2024-03-09', 'bad')
    to_date()
    to_timestamp('999999', 'y')
    to_timestamp(1e30)
    to_timestamp(double('NaN'))
    try_to_timestamp('x', 'yyyy')
    try_to_timestamp('2024-02-30', 'yyyy-MM-dd')
    try_to_timestamp('2024', 'yyyy')
    try_to_timestamp('2024', 'bad')
    try_to_timestamp(2024, 'yyyy')
    try_to_timestamp(1e30)
    try_to_timestamp('2024-03-09')
    date_format('2024-03-09', '')
    date_format('2024-03-09', null)
    date_format('2024-03-09', 1)
    date_format('2024-03-09')
    date_add('2024-01-31', 30)
    date_add('2024-01-31', '1')
    date_add('2024-01-31', 'x')
    date_add('2024-01-31', '1.5')
    date_add('2024-01-31', cast(null as string))
    date_add(DATE'1970-01-01', 2147483647)
    date_add(DATE'2024-01-01', 2147483647)
    date_sub(DATE'1970-01-01', -2147483648)
    date_add(null, null)
    datediff('2024-01-01 23:59:59', '2024-01-02 00:00:00')
    datediff('5881580-07-11', '-5877641-06-23')
    datediff('1582-10-15', '1582-10-04')
    year('-0044-03-15')
    month('2024-12-31')
    month('x')
    day('2024-02-29 10:00')
    day(TIMESTAMP'1969-12-31 23:59:59')`,
].map(asColumns);

export const differences = [
  UNCLASSED,
  {
    reason: "A null string of days gives null. Spark's legacy mode reads it as 0.",
    cases: ["date_add('2024-01-31', cast(null as string))"],
  },
];

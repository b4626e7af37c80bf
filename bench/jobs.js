// What the benchmark runs, as plain data. Tests read it too.
import { EVERYDAY_JOBS, EVERYDAY_TABLES } from "./everyday-jobs.js";

/**
 * `shape` names a set of columns in tables.js. `share` is the table's rows as a part of `--rows`, unless it has
 * a fixed number of `rows`.
 * A table with `compression` is converted from the CSV file of its shape.
 */
export const TABLES = {
  plain: { shape: "plain", format: "csv", share: 1 },
  quoted: { shape: "quoted", format: "csv", share: 1 },
  wide: { shape: "wide", format: "csv", share: 0.08 },
  sensors: { shape: "sensors", format: "csv", share: 1 },
  gappy: { shape: "gappy", format: "csv", share: 1 },
  shuffled: { shape: "shuffled", format: "csv", share: 1 },
  zips: { shape: "zips", format: "csv", rows: 100_000 },
  jsonl: { shape: "plain", format: "jsonl", share: 0.4 },
  "sensors-jsonl": { shape: "sensors", format: "jsonl", share: 0.4 },
  orders: { shape: "orders", format: "jsonl", share: 0.2 },
  gzip: { shape: "plain", format: "csv", compression: "gzip", share: 1 },
  snappy: { shape: "plain", format: "parquet", compression: "snappy", share: 1 },
  zstd: { shape: "plain", format: "parquet", compression: "zstd", share: 1 },
  "sensors-parquet": { shape: "sensors", format: "parquet", compression: "snappy", share: 1 },
  ...EVERYDAY_TABLES,
};

export const SELECT = [
  'mobile = coalesce(mobile, home, "none")',
  "amount = zeroifnull(amount)",
  'status = nvl2(closed_at, "closed", "open")',
].join("; ");

const select = { program: SELECT, query: "select" };

const inParquet = (table, query, program) => ({ table, query, program, to: "parquet" });

/** nullfix beside other tools. `minSpeedup` is the target for Polars' time over nullfix's. */
const PEER_GROUPS = {
  records: {
    select: { ...select, table: "plain", minSpeedup: 3, maxMegabytes: 200 },
    "select-quoted": { ...select, table: "quoted", minSpeedup: 3 },
    "select-wide": { ...select, table: "wide", minSpeedup: 6 },
    "select-jsonl": { ...select, table: "jsonl", to: "jsonl", minSpeedup: 3 },
    compute: {
      program: 'total = zeroifnull(amount) + zeroifnull(fee); name = concat_ws(" ", first, middle, last)',
      table: "plain",
      minSpeedup: 2.3,
    },
    dropna: { program: "dropna mobile, amount", table: "plain", minSpeedup: 3 },
    "fill-all": { program: "fill * with 0", table: "wide", minSpeedup: 3 },
    clean: {
      program:
        'city = coalesce(upper(trim(city)), "UNKNOWN"); closed_at = coalesce(to_date(closed_at), date"2030-01-01")',
      table: "plain",
      minSpeedup: 1.5,
    },
  },
  fills: {
    forward: { program: "fill city, amount forward", table: "plain", minSpeedup: 3 },
    "forward-by": { program: "fill temp, wind forward by station", table: "sensors", minSpeedup: 2.5 },
    backward: { program: "fill temp, wind backward", table: "sensors", minSpeedup: 2 },
    "linear-by": { program: "fill temp linear by station along at", table: "sensors", minSpeedup: 2 },
    complete: {
      program: "complete along at every 10 minutes by station; fill temp linear by station along at",
      table: "gappy",
      minSpeedup: 2,
    },
    mean: { program: "fill temp mean", table: "sensors", minSpeedup: 2 },
    "median-by": {
      program: "fill temp median by station",
      table: "sensors",
      minSpeedup: 1.5,
      memoryGrows: true,
    },
    mode: { program: "fill status mode", table: "sensors", minSpeedup: 1.5 },
    "nearest-by": { program: "fill temp nearest by station", table: "sensors", minSpeedup: 2 },
    unsorted: { program: "fill temp, wind forward by station along at unsorted", table: "shuffled" },
    lookup: { program: "fill city, home from zips on zip", table: "plain", lookup: "zips", minSpeedup: 1.5 },
  },
  convert: {
    "gzip-csv": { ...select, table: "gzip", minSpeedup: 1.8 },
    "csv-jsonl": { ...select, table: "plain", to: "jsonl", minSpeedup: 1.5 },
    "jsonl-csv": { ...select, table: "jsonl", minSpeedup: 1.5 },
  },
  parquet: {
    "parquet-snappy": { ...select, table: "snappy", to: "parquet", minSpeedup: 1.5 },
    "parquet-zstd": { ...select, table: "zstd", to: "parquet", minSpeedup: 1.2 },
    "csv-parquet": { ...select, table: "plain", to: "parquet", minSpeedup: 1 },
    "parquet-csv": { ...select, table: "snappy", minSpeedup: 1 },
    "parquet-numbers": inParquet("sensors-parquet", "fill-numbers", "fill temp, humidity, wind with 0"),
    "parquet-compute": inParquet("snappy", "total", "total = zeroifnull(amount) + zeroifnull(fee)"),
    "parquet-forward-by": inParquet("sensors-parquet", "forward-by", "fill temp, wind forward by station"),
    "parquet-mean-by": inParquet("sensors-parquet", "mean-by", "fill temp mean by station"),
    "parquet-mean": inParquet("sensors-parquet", "mean", "fill temp mean"),
    "parquet-mode": inParquet("sensors-parquet", "mode", "fill status mode"),
    "parquet-dropna": inParquet("snappy", "dropna", "dropna mobile, amount"),
    "parquet-where": inParquet("snappy", "where", 'where amount > 100 and city != "Perth"; fill fee with 0'),
  },
  "many-columns": {
    "select-three": { program: "select id, amount, city", table: "plain", minSpeedup: 2 },
    "coalesce-glob": { program: "any = coalesce(extra*)", table: "wide", minSpeedup: 2 },
    "forward-across": { program: "fill extra* forward across", table: "wide", minSpeedup: 2 },
    "by-kind": { program: "fill numeric(amount..note) mean; drop sparse(*, 0.5)", table: "plain" },
    "each-column": { program: '* = nullif(_, "7")', table: "wide", minSpeedup: 2 },
  },
  "nested-values": {
    "fill-elements": { program: "fill items[*].qty with 0", table: "orders", to: "jsonl", minSpeedup: 1 },
    "assign-elements": {
      program: 'items[*].price = if(_ < 10, null, _); drop buyer.fax; fill buyer.* with "?"',
      table: "orders",
      to: "jsonl",
      minSpeedup: 1,
    },
  },
  // Programs that nothing was tuned for. None should be slower than Polars.
  variations: {
    "several-keys": { program: "fill amount, fee forward by city, last", table: "plain" },
    limit: { program: "fill temp, wind backward by station limit 2", table: "sensors" },
    maxgap: { program: "fill temp linear by station maxgap 3", table: "sensors" },
    within: { program: "fill temp forward by station along at within 30 minutes", table: "sensors" },
    "many-groups": { program: "fill city forward by zip; fill amount mean by zip", table: "plain" },
    "case-when": {
      program:
        'band = case when amount is null then "unknown" when amount >= 5000 and fee is not null then "high" else "low" end',
      table: "plain",
    },
    where: { program: 'where amount > 100 and city != "Perth"; fill fee with 0', table: "plain" },
    nested: {
      program:
        'login = lower(concat_ws(".", substring(first, 1, 1), coalesce(middle, last), nvl(replace(mobile, "-", ""), zip)))',
      table: "plain",
    },
    dates: {
      program: 'age = datediff(date"2030-01-01", closed_at); closed_in = nvl(year(closed_at), 0)',
      table: "plain",
    },
    "several-fills": {
      program:
        "fill temp linear by station; fill wind forward by station; fill humidity mean; fill status mode",
      table: "sensors",
    },
    "chained-fills": {
      program: "fill temp forward by station limit 2; fill temp mean by station",
      table: "sensors",
    },
    "fill-to-jsonl": {
      program: "fill temp, wind forward by station",
      query: "forward-by",
      table: "sensors",
      to: "jsonl",
    },
    "jsonl-forward-by": {
      program: "fill temp, wind forward by station",
      query: "forward-by",
      table: "sensors-jsonl",
      to: "jsonl",
    },
    "jsonl-mean": { program: "fill temp mean", query: "mean", table: "sensors-jsonl", to: "jsonl" },
  },
  everyday: EVERYDAY_JOBS,
};

/**
 * select on plain with more flags. `maxSlowdown` is the target for its time over that of select alone.
 * `sideFile` is a flag whose value is a file that the run writes.
 */
const OPTIONS = {
  "null-as": { flags: ["--null-as", "NULL"], changesOutput: true },
  "out-delimiter": { flags: ["--out-delimiter", "tab"], changesOutput: true },
  "escape-formulas": { flags: ["--escape-formulas"] },
  summary: { flags: ["--summary"] },
  "null-tokens": { flags: ["--null", "NA", "--null", "NULL", "--null=-999"] },
  declared: { flags: ["--schema", "id bigint, amount decimal(10,2), closed_at date"] },
  audit: { sideFile: "--audit", maxSlowdown: 6 },
  report: { sideFile: "--report", maxSlowdown: 6 },
};

const listed = (group, jobs, defaults) =>
  Object.entries(jobs).map(([name, job]) => ({ name, group, flags: [], to: "csv", ...defaults, ...job }));

/**
 * Each runs as `nullfix PROGRAM TABLE FLAGS… -o output.TO`. A peer knows the job by its `query`, which is
 * the job's name unless given. `lookup` names a table that is given by that name with `--lookup`.
 */
export const JOBS = [
  ...Object.entries(PEER_GROUPS)
    .flatMap(([group, jobs]) => listed(group, jobs, { minSpeedup: 1, maxMegabytes: 300 }))
    .map((job) => ({ query: job.name, ...job })),
  ...listed("options", OPTIONS, { program: SELECT, table: "plain", maxSlowdown: 1.5 }),
];

/** The jobs in the README's chart, in its groups and with its titles. */
export const CHARTED = [
  {
    select: "coalesce, zeroifnull and nvl2 on CSV",
    "select-quoted": "the same on quoted CSV",
    "select-wide": "the same on 200 columns",
    "select-jsonl": "the same on JSON Lines",
    compute: "a sum and a concat_ws",
    dropna: "dropna",
    "fill-all": "fill * with 0 on 200 columns",
    clean: "upper, trim and to_date",
  },
  {
    forward: "fill forward",
    "forward-by": "fill forward by group",
    backward: "fill backward",
    "linear-by": "fill linear by group, along time",
    mean: "fill mean",
    "median-by": "fill median by group",
    mode: "fill mode",
  },
  { "gzip-csv": "gzip to CSV", "csv-jsonl": "CSV to JSON Lines", "jsonl-csv": "JSON Lines to CSV" },
  {
    "parquet-snappy": "Parquet with Snappy",
    "parquet-zstd": "Parquet with zstd",
    "csv-parquet": "CSV to Parquet",
    "parquet-csv": "Parquet to CSV",
  },
];

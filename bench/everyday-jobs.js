// Programs as users write them, over every format. No peer should win any of them.

export const EVERYDAY_TABLES = {
  customers: { shape: "plain", format: "csv", share: 0.4 },
  "customers-quoted": { shape: "quoted", format: "csv", share: 0.4 },
  "customers-tsv": { shape: "plain", format: "tsv", share: 0.4 },
  "customers-json": { shape: "plain", format: "json", share: 0.1 },
  "customers-gzip": { shape: "plain", format: "csv", compression: "gzip", share: 0.4 },
  "customers-zstd": { shape: "plain", format: "csv", compression: "zstd", share: 0.4 },
  "customers-parquet": { shape: "plain", format: "parquet", compression: "snappy", share: 0.4 },
  readings: { shape: "sensors", format: "csv", share: 0.4 },
  survey: { shape: "wide", format: "csv", share: 0.02 },
  baskets: { shape: "orders", format: "jsonl", share: 0.08 },
  "baskets-csv": { shape: "orders", format: "csv", share: 0.08 },
};

export const EVERYDAY_JOBS = {
  "mailing-list": {
    program: `select id, concat_ws(" ", first, last) as name, coalesce(mobile, home) as phone, upper(city) as city
      where coalesce(mobile, home) is not null and city in ("Turin", "Perth", "Denver")`,
    table: "customers",
  },
  "phone-digits": {
    program: `phone = regexp_replace(coalesce(mobile, home), "[^0-9]", "");
      area = regexp_extract(mobile, "^([0-9]{3})-", 1)`,
    table: "customers",
  },
  "tidy-notes": {
    program: `note = nullif(trim(regexp_replace(note, "[ \\\\n,]+", " ")), "vip");
      urgent = nvl(note rlike "returned|waiting", false)`,
    table: "customers-quoted",
  },
  invoice: {
    program: `set schema = "amount decimal(10,2), fee decimal(10,2)"; fill fee with 0;
      gross = round((amount + fee) * 1.19, 2); share = round(fee / nullifzero(amount), 3)`,
    table: "customers",
  },
  "due-dates": {
    program: `due = date_format(date_add(coalesce(to_date(closed_at), date"2026-01-01"), 30), "dd/MM/yyyy");
      month = date_format(closed_at, "MMM yyyy")`,
    table: "customers-tsv",
    to: "tsv",
  },
  "quality-gate": {
    program: `check length(zip) = 5; check amount is null or amount >= 0; flag mobile, amount;
      holes = num_nulls(middle..note); where holes <= 4`,
    table: "customers",
  },
  tiers: {
    program: `tier = case when amount >= 8000 then "gold" when amount >= 4000 then "silver" else "basic" end;
      code = concat(upper(left(last, 3)), "-", lpad(id, 8, "0")); drop middle, home`,
    table: "customers-gzip",
  },
  archive: {
    program: 'dropna mobile, home all; fill city with "unknown"; where closed_at >= date"2015-01-01"',
    table: "customers-zstd",
  },
  "survey-codes": {
    program: "extra* = if(_ < 10, null, _); answered = num_nonnulls(extra*); where answered > 130",
    table: "survey",
  },
  "survey-key": { program: 'select id, concat_ws("|", extra*) as answers', table: "survey" },
  "survey-flags": { program: "flag extra*; fill extra12..extra199 with 0", table: "survey" },
  "compact-json": { program: "drop note", flags: ["--omit-nulls"], table: "customers", to: "jsonl" },
  "typed-json": {
    program: "fill amount, fee with 0",
    flags: ["--infer-types"],
    table: "customers",
    to: "jsonl",
  },
  "api-export": {
    program: 'select id, lower(last) as surname, nvl(city, "unknown") as city, amount where amount > 1000',
    table: "customers-json",
  },
  "json-numbers": { program: "fill numeric(*) with 0", table: "jsonl" },
  "flatten-orders": {
    program: `select id, buyer.name as buyer, nvl(buyer.city, "unknown") as city, size(items) as lines,
      items[0].sku as first_sku where items is not null`,
    table: "baskets",
  },
  "buyer-city": { program: 'dropna buyer; fill buyer.city with "unknown"', table: "baskets", to: "jsonl" },
  "json-cells": { program: "fill items[*].qty with 1", table: "baskets-csv" },
  enrich: {
    program: `fill city from zips on zip; label = concat_ws(", ", last, city); dropna amount;
      select id, label, amount`,
    table: "customers-parquet",
    lookup: "zips",
  },
  "sensor-units": {
    program: `temp = if(temp between -10 and 40, temp, null); fill temp forward by station;
      fahrenheit = round(temp * 1.8 + 32, 1); day = to_date(at); status = nvl(upper(status), "UNKNOWN")`,
    table: "readings",
    to: "parquet",
  },
};

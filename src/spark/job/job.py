"""The PySpark job behind `nullfix spark`. Usage: job.py INPUT OUTPUT REQUEST...

REQUEST is JSON, deflated and in base64; request.ts gives its fields. Without a query the job only describes
INPUT. It answers with one line of standard output. All its work is done in the JVM, so executors run no Python.
"""

import base64
import csv
import io
import json
import re
import sys
import zlib
from dataclasses import dataclass
from functools import reduce
from typing import Any
from urllib.parse import unquote

from pyspark.sql import Column, DataFrame, Observation, SparkSession
from pyspark.sql import functions as F
from pyspark.sql.types import StringType, StructField, StructType, VariantType

Request = dict[str, Any]

ANSWER = "nullfix-answer:"
HEAD_BYTES = 1 << 20
SPARE_CELLS = 64
STAGING = "_unordered"
NULL_FOLDER = "__HIVE_DEFAULT_PARTITION__"
DATA_NAME = re.compile(
    r"(\.(csv|tsv|jsonl?|ndjson|parquet)|/(?!readme|licen[cs]e)[^/]*\.txt|/(part-|\d+_\d)[^/.]*)"
    r"(\.gz|\.zst)?$",
    re.IGNORECASE,
)
# Columns of the job's own. The query never sees them, so they cannot clash with what a program adds.
PATH, START, RAW, INDEX = (f"__nullfix_{name}" for name in ("path", "start", "raw", "index"))


class Refusal(Exception):
    def __init__(self, code: str, message: str) -> None:
        super().__init__(f"[{code}] {message}")


@dataclass
class File:
    path: Any  # A Hadoop Path, as below.
    uri: str
    folders: dict[str, str]


class Storage:
    """Hadoop's file systems, for which PySpark has no API of its own."""

    def __init__(self, spark: SparkSession) -> None:
        jvm: Any = spark._jvm
        self.path = jvm.org.apache.hadoop.fs.Path
        self.settings = spark._jsparkSession.sessionState().newHadoopConf()

    def system(self, path: Any) -> Any:
        return path.getFileSystem(self.settings)

    def files(self, name: str) -> list[File]:
        """The data files of a file, folder or glob, in the order in which nullfix reads them."""
        path = self.path(name)
        system = self.system(path)

        def walk(entries: Any, folders: dict[str, str], named: bool) -> list[File]:
            found = []
            for entry in sorted(entries, key=lambda entry: natural(entry.getPath().toString())):
                child = entry.getPath()
                base = child.getName()
                if not named and base.startswith(("_", ".")) and (entry.isFile() or "=" not in base):
                    continue
                if entry.isDirectory():
                    key, equals, value = base.partition("=")
                    pair = {unquote(key): unquote(value)} if equals and not named else {}
                    found += walk(system.listStatus(child), folders | pair, False)
                elif entry.getLen() > 0:
                    found.append(File(child, self.path(child.toString()).toUri().toString(), folders))
            return found

        matches = [system.getFileStatus(path)] if system.exists(path) else system.globStatus(path)
        files = walk(matches or [], {}, True)
        files = [file for file in files if DATA_NAME.search(file.uri)] or files
        if not files:
            raise Refusal("PATH_NOT_FOUND", f"Spark finds no data at {name}.")
        for file in files:
            if file.uri.lower().endswith(".zst"):
                message = f"{file.uri} is compressed with zstd, which Spark may lack. Unpack it, or use gzip."
                raise Refusal("UNSUPPORTED_ON_SPARK", message)
        return files

    def head(self, file: File) -> bytes:
        stream = self.system(file.path).open(file.path)
        try:
            start = bytes(stream.readNBytes(HEAD_BYTES))
        finally:
            stream.close()
        return zlib.decompressobj(31).decompress(start, HEAD_BYTES) if file.uri.endswith(".gz") else start


def natural(name: str) -> tuple[list[str | int], str]:
    return [int(part) if at % 2 else part for at, part in enumerate(re.split("([0-9]+)", name))], name


def paths(files: list[File]) -> list[str]:
    """Spark's readers take every path for a glob."""
    return [re.sub(r"[\\*?\[\]{}]", r"\\\g<0>", file.path.toString()) for file in files]


def column(name: str) -> Column:
    return F.col("`" + name.replace("`", "``") + "`")


def unless(fault: Column, code: str, message: Column) -> Column:
    """A filter that keeps every row, or fails."""
    text = F.concat(F.lit(f"[{code}] "), F.col(PATH), F.lit(": "), message)
    return F.when(fault, F.raise_error(text)).otherwise(True)


def with_origin(frame: DataFrame) -> DataFrame:
    origin = frame.metadataColumn("_metadata")
    return frame.select("*", origin["file_path"].alias(PATH), origin["file_block_start"].alias(START))


def line_end(text: str, options: dict[str, str]) -> str | None:
    """Left to detect CRLF, Spark makes it LF inside cells. Told of it, Spark no longer takes LF for an end."""
    pieces = text.split(options["quote"] or "\0")
    outside, inside = "".join(pieces[::2]), "".join(pieces[1::2])
    needed = "\r\n" in inside and 0 < outside.count("\r\n") == outside.count("\n")
    return "\r\n" if needed and options["multiLine"] == "true" else None


def headings(text: str, file: File, request: Request) -> tuple[str, ...]:
    options, expected = request["read"], request["columns"]
    if options["header"] == "false":
        return tuple(expected)
    lines = (
        line for line in io.StringIO(text, newline="") if line.strip() and line[0] != options.get("comment")
    )
    # Python's reader takes a delimiter of one character.
    delimiter = options["sep"].replace("\\\\", "\\")
    records = csv.reader(
        (line.replace(delimiter, "\x1f") for line in lines),
        delimiter="\x1f",
        quotechar=options["quote"] or None,
        quoting=csv.QUOTE_MINIMAL if options["quote"] else csv.QUOTE_NONE,
        escapechar=None if options["escape"] == options["quote"] else options["escape"],
        skipinitialspace=options["ignoreLeadingWhiteSpace"] == "true",
    )
    cells = [cell.replace("\x1f", delimiter) for cell in next(records, expected)]
    while len(cells) > len(expected) and not cells[-1].strip():
        cells.pop()
    # A heading matches exactly, or else ignoring case and surrounding spaces.
    spellings = {name.strip().lower(): name for name in expected} | {name: name for name in expected}
    names = tuple(
        spellings.get(cell) or spellings.get(cell.strip().lower(), cell) if cell.strip() else f"_c{at}"
        for at, cell in enumerate(cells)
    )
    check_columns(file, names, request)
    return names


def check_columns(file: File, names: tuple[str, ...], request: Request) -> None:
    found, expected = set(names), set(request["columns"])
    if len(found) < len(names) or not (found <= expected if request["union"] else found == expected):
        raise Refusal(
            "COLUMN_MISMATCH", f"{file.uri} has the columns {list(names)}, not {request['columns']}."
        )


def strings(names: list[str]) -> StructType:
    return StructType([StructField(name, StringType()) for name in names])


def read_csv(
    spark: SparkSession, files: list[File], names: tuple[str, ...], end: str | None, request: Request
) -> DataFrame:
    options = request["read"]
    reader = spark.read.options(**options, columnNameOfCorruptRecord=RAW).schema(strings([*names, RAW]))
    frame = with_origin(reader.csv(paths(files), lineSep=end))
    # Spark calls short and long rows alike corrupt. Only one whose extra cells hold something is bad.
    wider = ", ".join(f"c{at} string" for at in range(len(names) + SPARE_CELLS))
    dialect = {key: options[key] for key in ("sep", "quote", "escape", "maxColumns")}
    cells = F.from_csv(RAW, wider, dialect)
    extra = F.transform(
        F.array(cells),
        lambda row: F.concat_ws("", *(row[f"c{len(names) + at}"] for at in range(SPARE_CELLS))),
    )[0]
    long = F.col(RAW).isNotNull() & (extra != "")
    frame = frame.where(unless(long, "MALFORMED_RECORD", F.concat(F.lit("Too many cells: "), F.col(RAW))))
    mixed = F.lit("A record ends in CRLF, and the first in LF. Give all one line end, or use --no-multiline.")
    frame = frame.where(unless(column(names[-1]).endswith("\r"), "MALFORMED_RECORD", mixed))
    if request["checkDecoding"]:
        damaged = F.concat_ws("", *map(column, names)).contains("\ufffd")
        advice = F.lit("Some bytes are not UTF-8. Name the encoding with --encoding.")
        frame = frame.where(unless(damaged, "UNDECODABLE_TEXT", advice))
    return frame.drop(RAW)


def read(spark: SparkSession, storage: Storage, files: list[File], request: Request) -> DataFrame:
    if request["from"] == "csv":
        groups: dict[tuple[tuple[str, ...], str | None], list[File]] = {}
        for file in files:
            text = storage.head(file).decode(request["read"]["encoding"], "replace").removeprefix("\ufeff")
            groups.setdefault((headings(text, file, request), line_end(text, request["read"])), []).append(
                file
            )
        frames = [read_csv(spark, group, *shape, request) for shape, group in groups.items()]
        return reduce(lambda a, b: a.unionByName(b, allowMissingColumns=True), frames)
    reader = spark.read.options(**request["read"])
    if request["from"] == "parquet":
        frame = reader.parquet(*paths(files))
        check_columns(files[0], tuple(frame.columns), request)
        return with_origin(frame)
    keys = StructType([StructField(name, VariantType()) for name in request["columns"]])
    return with_origin(reader.schema(keys).json(paths(files)))


def with_file_columns(
    spark: SparkSession, frame: DataFrame, files: list[File], request: Request
) -> DataFrame:
    """Adds each file's number, and the values of its key=value folders."""
    keys = request["folders"]
    rows = [[file.uri, *(file.folders.get(key, NULL_FOLDER) for key in keys)] for file in files]
    listed = F.posexplode(F.from_json(F.lit(json.dumps(rows)), "array<array<string>>"))
    values = [F.col("col")[at + 1] for at in range(len(keys))]
    table = (
        spark.range(1)
        .select(listed)
        .select(
            F.col("pos").alias(INDEX),
            F.col("col")[0].alias(PATH),
            *(F.nullif(value, F.lit(NULL_FOLDER)).alias(key) for key, value in zip(keys, values)),
        )
    )
    joined = frame.join(F.broadcast(table), PATH, "left")
    return joined.where(unless(F.col(INDEX).isNull(), "INTERNAL_ERROR", F.lit("The file was not listed.")))


def move_in_order(storage: Storage, staging: Any, splits: list[Any], files: list[File]) -> None:
    """Spark numbers its parts from the biggest split down. This numbers them as the input ran."""
    system = storage.system(staging)
    numbers = {file.uri: number for number, file in enumerate(files)}
    ordered = sorted(splits, key=lambda split: (numbers[split[PATH]], split[START]))
    places = {split["task"]: place for place, split in enumerate(ordered)}
    width = max(5, len(str(len(places))))
    for entry in sorted(
        system.listStatus(staging), key=lambda entry: entry.getPath().getName() == "_SUCCESS"
    ):
        name = entry.getPath().getName()
        if part := re.match(r"part-(\d+)(.*)", name):
            # The first task writes a part even when it has read no record.
            name = f"part-{places.get(int(part[1]), len(places)):0{width}}{part[2]}"
        if not system.rename(entry.getPath(), storage.path(staging.getParent(), name)):
            raise Refusal("FAILED_RENAME_PATH", f"Could not move {entry.getPath().toString()}.")
    system.delete(staging, True)


def create_lookup(spark: SparkSession, storage: Storage, request: Request) -> None:
    files = storage.files(request["path"])
    frame = read(spark, storage, files, request)
    if request["folders"]:
        frame = with_file_columns(spark, frame, files, request)
    frame.select(*map(column, request["columns"] + request["folders"])).createTempView(request["table"])


def run(spark: SparkSession, storage: Storage, files: list[File], output: Any, request: Request) -> None:
    if len(files) > 1:
        # So that no task reads from two files.
        spark.conf.set(
            "spark.sql.files.openCostInBytes", spark.conf.get("spark.sql.files.maxPartitionBytes") or ""
        )
        spark.conf.unset("spark.sql.files.maxPartitionNum")
    for lookup in request["lookups"]:
        create_lookup(spark, storage, lookup)
    frame = read(spark, storage, files, request)
    if request["folders"] or "position" in request:
        frame = with_file_columns(spark, frame, files, request)
    visible = [column(name) for name in request["columns"] + request["folders"]]
    splits = None
    if "position" in request:
        position = F.struct(F.col(INDEX).alias("file"), START, F.monotonically_increasing_id())
        visible.append(position.alias(request["position"]))
    elif len(files) > 1:
        splits = Observation()
        # The low 33 bits of the id count the rows of one task.
        first = F.monotonically_increasing_id() % (1 << 33) == 0
        split = F.when(first, F.struct(F.spark_partition_id().alias("task"), PATH, START))
        frame = frame.withColumn(RAW, split).observe(splits, F.collect_list(RAW).alias("all"))
    frame.select(*visible).createTempView(request["table"])
    target = storage.path(output, STAGING) if splits else output
    result = spark.sql(request["query"])
    if request["to"] == "csv" and len(result.columns) == 1 and not request["write"]["nullValue"]:
        # Spark would leave out the blank line of a lone null. An empty string it writes in quotes.
        result = result.select(F.coalesce(result[0], F.lit("")).alias(result.columns[0]))
    writer = result.write.options(**request["write"])
    writer.save(target.toString(), "json" if request["to"] == "jsonl" else request["to"], "append")
    if splits:
        move_in_order(storage, target, splits.get["all"], files)


def run_or_undo(
    spark: SparkSession, storage: Storage, files: list[File], name: str, request: Request
) -> None:
    output = storage.path(name)
    system = storage.system(output)
    existed = system.exists(output)
    if existed and len(system.listStatus(output)) > 0:
        raise Refusal("PATH_ALREADY_EXISTS", f"{name} is not empty. Name a new folder with --out-dir.")
    try:
        run(spark, storage, files, output, request)
    except Exception:
        system.delete(storage.path(output, STAGING) if existed else output, True)
        raise


def describe(spark: SparkSession, storage: Storage, files: list[File], request: Request) -> dict[str, Any]:
    """For CSV, nullfix looks at the first bytes itself. For the rest, Spark gives the columns."""
    head = storage.head(files[0])
    name = files[0].uri.removesuffix(".gz").lower()
    kind = request.get("from")
    if kind == "parquet" or (kind is None and head.startswith(b"PAR1")):
        schema = spark.read.option("mergeSchema", True).parquet(*paths(files)).schema
        folders = [
            [key, list({file.folders.get(key, NULL_FOLDER) for file in files})] for key in files[0].folders
        ]
        return {"format": "parquet", "schema": schema.toDDL(), "folders": folders}
    if kind == "jsonl" or (kind is None and not name.endswith("sv") and head.lstrip().startswith(b"{")):
        keys = F.explode(F.json_object_keys("value"))
        found = spark.read.text(paths(files)).select(keys).distinct().collect()
        return {"format": "jsonl", "keys": sorted(row[0] for row in found)}
    return {"format": "csv", "name": name, "head": base64.b64encode(head).decode()}


def failure(error: Exception) -> dict[str, str]:
    """The innermost error class is the cause. Those around it say only that a task failed."""
    text = str(error)
    causes = [text]
    java = getattr(error, "java_exception", None) or getattr(error, "_origin", None)
    while java is not None:
        causes.append(java.getMessage() or "")
        java = java.getCause()
    for cause in reversed(causes):
        if found := re.match(
            r"(?:\[USER_RAISED_EXCEPTION\] (?=\[))?\[([A-Z][A-Z0-9_.]+)\] (.*)", cause.strip()
        ):
            return {"code": found[1], "message": re.sub(r" ?SQLSTATE: \w+.*", "", found[2])}
    return {"code": "SPARK_JOB_FAILED", "message": (causes[-1] or text).strip().partition("\n")[0]}


def answer(spark: SparkSession, source: str, output: str, *pieces: str) -> dict[str, Any]:
    try:
        request = json.loads(zlib.decompress(base64.b64decode("".join(pieces))))
        for key, value in request["settings"].items():
            spark.conf.set(key, value)
        storage = Storage(spark)
        files = storage.files(source)
        if "query" not in request:
            return describe(spark, storage, files, request)
        run_or_undo(spark, storage, files, output, request)
        return {}
    except Exception as error:  # noqa: BLE001 - whatever went wrong is the answer
        return {"error": failure(error)}


if __name__ == "__main__":
    result = answer(SparkSession.builder.getOrCreate(), *sys.argv[1:])
    print(ANSWER + json.dumps(result), flush=True)
    sys.exit(1 if "error" in result else 0)

"""Asks Spark for the value of expressions.

Each line of standard input is the JSON array [expression, ansi]. Each line of the file named by the
argument is then [type, nullable, value], with the value as the spark-sql shell prints it, or an error class.
The first line holds the versions. Standard output is no use for this, since the JVM writes there too.
"""

import json
import sys
from typing import Any

from py4j import java_gateway, protocol
from pyspark.sql import SparkSession

SETTINGS = {
    "spark.ui.enabled": "false",
    "spark.driver.host": "127.0.0.1",
    "spark.driver.bindAddress": "127.0.0.1",
    "spark.driver.extraJavaOptions": "-XX:+UseSerialGC -XX:-OmitStackTraceInFastThrow",
    "spark.log.level": "OFF",
    "spark.sql.session.timeZone": "UTC",
    "spark.sql.datetime.java8API.enabled": "true",
    "spark.sql.codegen.factoryMode": "NO_CODEGEN",
}


def error_class(error: Any) -> str:
    """The main class of a Spark error, or the name of a bare Java exception."""
    try:
        condition = error.getCondition()
    except protocol.Py4JError:
        condition = None
    return str(condition or error.getClass().getSimpleName()).split(".")[0]


def answer(session: Any, printer: Any, expression: str) -> object:
    # The optimizer evaluates a projection of local rows by itself, so no job is run.
    try:
        query = session.sql(f"SELECT {expression}\nFROM VALUES (0) AS one(_)").queryExecution()
        column = query.analyzed().output().head()
        plan = query.executedPlan()
        is_null = plan.executeCollect()[0].isNullAt(0)
        value = None if is_null else printer.hiveResultString(plan).head()
        return [column.dataType().catalogString(), column.nullable(), value]
    except protocol.Py4JJavaError as error:
        return error_class(error.java_exception)


def main(path: str) -> None:
    questions = [json.loads(line) for line in sys.stdin]
    builder = SparkSession.builder.master("local[1]")
    for name, setting in SETTINGS.items():
        builder = builder.config(name, setting)
    spark: Any = builder.getOrCreate()
    # PySpark turns Java's exceptions into its own, which takes longer than the query did.
    java_gateway.get_return_value = protocol.get_return_value  # type: ignore[attr-defined]
    printer = spark._jvm.org.apache.spark.sql.execution.HiveResult
    versions = {"spark": spark.version, "java": spark._jvm.System.getProperty("java.specification.version")}
    with open(path, "w", encoding="utf-8") as output:
        print(json.dumps(versions), file=output)
        mode = None
        for expression, ansi in questions:
            if ansi != mode:
                spark.conf.set("spark.sql.ansi.enabled", mode := ansi)
            print(json.dumps(answer(spark._jsparkSession, printer, expression)), file=output)
    spark.stop()


if __name__ == "__main__":
    main(sys.argv[1])

"""One Spark for many jobs, since a JVM takes longer to start than a small job takes to run.

It prints its port, and answers each connection's line of JSON: the arguments of job.py, or a query to run.
"""

import json
import logging
import socketserver
import sys
import threading
from typing import Any

import job
from pyspark.errors import PySparkException
from pyspark.sql import SparkSession

SETTINGS: dict[str, Any] = {
    "spark.master": "local[2]",
    "spark.ui.enabled": "false",
    "spark.ui.showConsoleProgress": "false",
    "spark.sql.shuffle.partitions": "3",
    "spark.sql.adaptive.coalescePartitions.enabled": "false",
    "spark.sql.files.maxPartitionBytes": "2048",
    "spark.sql.ansi.enforceReservedKeywords": "true",
    "spark.driver.extraJavaOptions": "-XX:TieredStopAtLevel=1 -XX:ReservedCodeCacheSize=256m",
}
spark = SparkSession.builder.config(map=SETTINGS).getOrCreate()
spark.sparkContext.setLogLevel("OFF")
logging.disable()


def paste(session: SparkSession, script: str, table: str) -> dict[str, Any]:
    """Runs what `nullfix sql` printed, over the table that a user would have read."""
    session.read.csv(table, header=True, escape='"', multiLine=True).createTempView("input")
    try:
        return {"rows": session.sql(script).collect()}
    except PySparkException as error:
        return {"error": job.failure(error)}


class Handler(socketserver.StreamRequestHandler):
    def handle(self) -> None:
        asked = json.loads(self.rfile.readline())
        session = spark.newSession()
        store = spark._jsc.sc().statusStore()
        before = self.shuffled(store)
        answer = job.answer(session, *asked["args"]) if "args" in asked else paste(session, **asked)
        self.wfile.write(json.dumps({"answer": answer, "shuffled": self.shuffled(store) - before}).encode())

    def shuffled(self, store: Any) -> int:
        spark._jsc.sc().listenerBus().waitUntilEmpty()
        return int(store.executorSummary("driver").totalShuffleWrite())


server = socketserver.TCPServer(("127.0.0.1", 0), Handler)
threading.Thread(target=server.serve_forever, daemon=True).start()
print(server.server_address[1], flush=True)
sys.stdin.read()

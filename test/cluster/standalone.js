// A standalone Spark cluster in a temporary folder. Every port is a free one on the loopback address.
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { createInterface } from "node:readline";

const ON_LOOPBACK = ["--host", "127.0.0.1", "--port", "0", "--webui-port", "0"];

/** Runs its arguments, and ends their process group when its input closes, as it does even if the tests are killed. */
const SUPERVISOR = '("$@"; kill -KILL 0) & read -r _; kill -KILL 0';

/** Starts a master or a worker. `ready` gives the match of the first line of its log that fits `pattern`. */
function startDaemon(mainClass, args, pattern, options) {
  const command = ["spark-class", `org.apache.spark.deploy.${mainClass}`, ...ON_LOOPBACK, ...args];
  const child = spawn("sh", ["-c", SUPERVISOR, "sh", ...command], { ...options, detached: true });
  const closed = once(child, "close");
  const log = [];
  const ready = new Promise((resolve, reject) => {
    for (const stream of [child.stdout, child.stderr]) {
      createInterface(stream).on("line", (line) => {
        log.push(line);
        if (pattern.test(line)) resolve(pattern.exec(line));
      });
    }
    closed.then(() => reject(new Error(`${mainClass} did not start:\n${log.join("\n")}`)), reject);
  });
  async function stop() {
    child.stdin.destroy();
    await closed;
  }
  return { ready, stop };
}

export class StandaloneCluster {
  #home = fs.mkdtempSync(path.join(os.tmpdir(), "nullfix-cluster-"));
  #events = path.join(this.#home, "events");
  #daemons = [];
  #workers;

  /** The master's address, once it has started. */
  url;

  /** For `spark-submit`. They also keep the user's own Spark settings out. */
  env = {
    SPARK_CONF_DIR: this.#home,
    SPARK_LOCAL_DIRS: path.join(this.#home, "scratch"),
    SPARK_LOCAL_IP: "127.0.0.1",
    // Java's optimising compiler costs more than it saves in so short a run.
    JAVA_TOOL_OPTIONS: "-XX:TieredStopAtLevel=1",
  };

  /** Each worker has one core. */
  constructor(workers) {
    this.#workers = Array.from({ length: workers }, (_, at) => path.join(this.#home, `worker-${at}`));
    const settings = {
      "spark.master.rest.enabled": false,
      "spark.ui.enabled": false,
      // No task starts until every worker has an executor.
      "spark.cores.max": workers,
      "spark.scheduler.minRegisteredResourcesRatio": 1,
      "spark.scheduler.maxRegisteredResourcesWaitingTime": "5min",
      // Workers on one machine would otherwise read each other's shuffle files from the disk.
      "spark.shuffle.readHostLocalDisk": false,
      "spark.eventLog.enabled": true,
      "spark.eventLog.dir": this.#events,
      "spark.eventLog.compress": false,
      "spark.eventLog.rolling.enabled": false,
    };
    const text = Object.entries(settings).map(([name, value]) => `${name} ${value}\n`);
    fs.writeFileSync(path.join(this.#home, "spark-defaults.conf"), text.join(""));
    fs.mkdirSync(this.#events);
  }

  async start() {
    [, this.url] = await this.#start("master.Master", [], /Starting Spark master at (spark:\S+)/);
    const resources = ["--cores", "1", "--memory", "1g"];
    await Promise.all(
      this.#workers.map((folder) =>
        this.#start(
          "worker.Worker",
          [...resources, "--work-dir", folder, this.url],
          /Successfully registered/,
        ),
      ),
    );
  }

  #start(mainClass, args, pattern) {
    const env = { ...process.env, ...this.env };
    const daemon = startDaemon(mainClass, args, pattern, { cwd: this.#home, env });
    this.#daemons.push(daemon);
    return daemon.ready;
  }

  /** For each worker, what its tasks did in the latest job, from Spark's event log. */
  lastJob() {
    const application = fs.readdirSync(this.#events).sort().at(-1);
    const tasks = fs
      .readFileSync(path.join(this.#events, application), "utf8")
      .trimEnd()
      .split("\n")
      .map((line) => JSON.parse(line))
      .filter((event) => event.Event === "SparkListenerTaskEnd");
    return this.#workers.map((folder) => {
      const executors = fs.readdirSync(path.join(folder, application));
      const own = tasks.filter((task) => executors.includes(task["Task Info"]["Executor ID"]));
      const total = (group, name) => own.reduce((sum, task) => sum + task["Task Metrics"][group][name], 0);
      return {
        tasks: own.length,
        recordsRead: total("Input Metrics", "Records Read"),
        recordsWritten: total("Output Metrics", "Records Written"),
        bytesFromOtherWorkers: total("Shuffle Read Metrics", "Remote Bytes Read"),
      };
    });
  }

  /** Ends the master, the workers and their executors, and removes the folder. */
  async stop() {
    await Promise.all(this.#daemons.map((daemon) => daemon.stop()));
    fs.rmSync(this.#home, { recursive: true, force: true });
  }
}

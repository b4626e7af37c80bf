// Every engine gives the same bytes, so a silent fall-back shows only in what the process loads.
const fs = require("node:fs");

const note = (word) => fs.appendFileSync("loaded.txt", `${word}\n`);

process.on("worker", (worker) => worker.on("message", ({ kind }) => kind === "result" && note("worker")));
if (globalThis.WebAssembly) {
  WebAssembly.Instance = new Proxy(WebAssembly.Instance, {
    construct(target, args) {
      const instance = new target(...args);
      note("kernel");
      return instance;
    },
  });
}

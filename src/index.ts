export * from "./browser.js";
export type { Summary } from "./engine/job.js";
export type { AuditEntry, RejectEntry, StreamOptions } from "./engine/options.js";
export { run, type RunOptions } from "./engine/run.js";
export { createTransform } from "./engine/transform.js";

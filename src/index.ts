export * from "./browser.js";
export type { Summary } from "./exec/job.js";
export type { AuditEntry, RejectEntry, StreamOptions } from "./exec/options.js";
export { run, type RunOptions } from "./exec/run.js";
export { createTransform } from "./exec/transform.js";
export type { Suggestion } from "./suggest/suggest-job.js";
export { suggest, type SuggestOptions } from "./suggest/suggest.js";

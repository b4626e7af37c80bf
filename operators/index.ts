export * from "./browser.js";
export { bridge } from "./bridge.js";
export { recordTransform } from "./record-transform.js";

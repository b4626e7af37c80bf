export * from "../../assembly/shared";
export { lastStart } from "./brackets";
export { addKey, placeKeys } from "./keys";
export { prepare, scan } from "./object";

export * from "../../../kernel/assembly/shared";
export { lastStart } from "./brackets";
export { addKey, placeKeys } from "./keys";
export { prepare, reportNewKeys, scan } from "./object";
export { jsonToCsv } from "../../table-writer/assembly/records";

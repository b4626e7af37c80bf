export * from "../../../kernel/assembly/shared";
export { countElements, readElement, readMember, withMember } from "./access";
export { replaceBareWords } from "./bare-words";
export { lastStart } from "./brackets";
export { addKey, placeKeys } from "./keys";
export { prepare, reportNewKeys, scan } from "./object";
export { omitNulls } from "./omit-nulls";
export { listParts, spliceParts } from "./parts";
// The loops are exported only so that the optimizer does not inline them.
export * from "../../table-writer/assembly/copy";
export { writeRecord } from "../../table-writer/assembly/records";
export { storeOther, writeColumns } from "../../parquet/assembly/cells/columns";

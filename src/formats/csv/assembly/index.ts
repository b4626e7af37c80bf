export * from "../../../kernel/assembly/shared";
export { countLines, index, indexAligned, indexDump, sawQuotedBreak } from "./indexer";
export { jsonInCell } from "./json-cells";
export { listParts, spliceParts } from "../../json/assembly/parts";
export { listCells } from "./listing";
export { alignCell, padCell } from "./padding";
export { validateDates, validateNumbers } from "./validation";
// The loops are exported only so that the optimizer does not inline them.
export * from "../../table-writer/assembly/copy";
export { moveCells } from "../../table-writer/assembly/move";
export { writeRecord } from "../../table-writer/assembly/records";
export { storeOther, writeColumns } from "../../parquet/assembly/cells/columns";

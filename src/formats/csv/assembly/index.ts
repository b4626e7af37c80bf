export * from "../../../kernel/assembly/shared";
export { countLines, index, sawQuotedBreak } from "./indexer";
export { validateDates, validateNumbers } from "./validation";
export { csvToCsv, csvToJson } from "../../table-writer/assembly/records";

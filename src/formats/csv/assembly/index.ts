export * from "../../assembly/shared";
export { countLines, index, sawQuotedBreak } from "./indexer";

export * from "../../../kernel/assembly/shared";
export { countLines, index, sawQuotedBreak } from "./indexer";
export { doubtDates, doubtNumbers } from "./validation";

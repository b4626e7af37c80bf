export { findBounds, greatestValue, leastValue } from "./bounds";
export { lz4, snappy, snappyValues } from "./compress";
export * from "./decoding";
export { intern, listUsed } from "./dictionary";
export { packBooleans, writeIndexes, writeLevels } from "./runs";
export {
  areBelow,
  fillNulls,
  gatherValues,
  listNew,
  replaceNans,
  scatter,
  selectLevels,
  selectValues,
  totalSize,
} from "./values";

// The operators that use no Node API.
export { concatPartitions } from "./concat-partitions.js";
export { dropNull } from "./drop-null.js";
export { fillBackward } from "./fills/fill-backward.js";
export { fillForward } from "./fills/fill-forward.js";
export { fillLinear } from "./fills/fill-linear.js";
export { fillMean } from "./fills/fill-mean.js";
export { fillMedian } from "./fills/fill-median.js";
export { fillMode } from "./fills/fill-mode.js";
export { fillNearest } from "./fills/fill-nearest.js";
export { fillNull } from "./fills/fill-null.js";
export { flagNull, withColumns } from "./many-columns.js";
export { mapOrdered } from "./map-ordered.js";
export { observePartitions } from "./observe-partitions.js";
export { recordTransformStream } from "./record-transform-stream.js";
export { repairIterable } from "./repair-iterable.js";
export { type RecordOperator, repair } from "./repair.js";
export { select, selectExpr } from "./select.js";
export { withColumn } from "./with-column.js";

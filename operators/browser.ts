// The operators that use no Node API.
export { concatPartitions } from "./concat-partitions.js";
export { dropNull } from "./drop-null.js";
export { fillBackward } from "./fill-backward.js";
export { fillForward } from "./fill-forward.js";
export { fillLinear } from "./fill-linear.js";
export { fillMean } from "./fill-mean.js";
export { fillMedian } from "./fill-median.js";
export { fillMode } from "./fill-mode.js";
export { fillNull } from "./fill-null.js";
export { mapOrdered } from "./map-ordered.js";
export { observePartitions } from "./observe-partitions.js";
export { recordTransformStream } from "./record-transform-stream.js";
export { repairIterable } from "./repair-iterable.js";
export { repair, type RecordOperator } from "./repair.js";
export { withColumn } from "./with-column.js";

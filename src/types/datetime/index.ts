export { MICROS_PER_DAY, civilOf, dayOf } from "./calendar.js";
export { formatDate, formatTimestamp, parseDate, parseTimestamp } from "./iso.js";
export { compilePattern, type Pattern } from "./pattern.js";
export { checkZone, fromLocal, toLocal } from "./zone.js";

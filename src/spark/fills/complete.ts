import { printName } from "../../core/names.js";
import { type CompleteStep, MAX_GAP } from "../../fills/complete/complete-step.js";
import { timeStepOf } from "../../fills/complete/interval.js";
import { isFloating, MAX_PRECISION } from "../../types/data-type.js";
import { needsSchema, untranslatable } from "../refusals.js";
import { call, cases, identifier, infix, isNotNull, NULL, numeral, onlyIf, raise, type Sql } from "../sql.js";
import { isPresent, type SlotSql, slotSql, type TranslationState } from "../translation-state.js";
import { JSON_NULL } from "../untyped.js";
import { axisOf } from "./axis.js";
import { grid } from "./grid.js";
import { keyOf, over } from "./windows.js";

const ZERO = numeral(0);

/** Refuses an axis on which Spark would find other positions. */
function checkAxis({ name, type }: SlotSql, { every }: CompleteStep, translation: TranslationState): void {
  if (type.kind === "untyped" || type.kind === "string") {
    const message = `Spark must be told the type of ${printName(name)} to complete along it.`;
    throw needsSchema(message, [name], every.unit ? "timestamp" : undefined);
  }
  if (isFloating(type) || (type.kind === "decimal" && type.precision > MAX_PRECISION - 2)) {
    throw untranslatable(
      `Spark cannot take exact steps along ${printName(name)}.`,
      `Cast it to a decimal of up to ${MAX_PRECISION - 2} digits first.`,
    );
  }
  const elapses = every.unit !== undefined && timeStepOf(every).unit === "microsecond";
  if (
    type.kind === "timestamp" &&
    elapses &&
    translation.readsText &&
    translation.settings.timeZone !== "UTC"
  ) {
    throw untranslatable(
      `Where the clocks go back, Spark cannot tell which times the text of ${printName(name)} can show.`,
      "Leave out --time-zone if every time has its offset, or declare the column as timestamp_ntz.",
    );
  }
}

/** Translates `complete`: each record is repeated once for each position that it is the first to lie beyond. */
export function translateComplete(step: CompleteStep, translation: TranslationState): void {
  const { query, slots, position, partition, tableColumns } = translation;
  const axis = { ...slotSql(translation, step.along.slot), name: step.along.name };
  checkAxis(axis, step, translation);
  if (tableColumns === undefined) {
    throw untranslatable(
      "`complete` makes every other column null, so the query must know them all.",
      "Name a file of the table as INPUT, or choose the columns with select.",
    );
  }
  const keys = step.by.map(({ slot }) => slotSql(translation, slot));
  const { at } = axisOf(axis, {}, true, translation);
  const groups = [...partition, ...keys.map((key) => keyOf(key, translation))];
  const order = [step.order === "desc" ? `${at} DESC` : at, position];
  const before = (value: Sql): Sql =>
    query.define(`${axis.name}_before`, over(call("lag", value), groups, order));
  const { count, valueAt } = grid(step, axis.type, query);
  const previous = before(axis.value);
  const lacking = query.define(
    "lacking",
    count({ value: previous, at: before(at) }, { value: axis.value, at }),
  );
  const tooLong = raise(
    "GAP_TOO_LONG",
    `The axis ${printName(axis.name)} has a gap of over ${MAX_GAP} records. Give maxgap.`,
  );
  const inserted = cases(
    [[infix(lacking, "<=", numeral(step.maxgap ?? MAX_GAP)), lacking]],
    step.maxgap ? ZERO : tooLong,
  );

  const present = translation.open ? [...slots.values()].map(isPresent) : [];
  // An inserted record has the keys of the next.
  const blanks = tableColumns
    .map(identifier)
    .map((name) => ({ name, blank: translation.open ? onlyIf(isNotNull(name), JSON_NULL) : NULL }));
  const { keep, isInserted, ordinal } = query.insert(blanks, query.define("inserted", inserted));
  [...slots].forEach(([slot, own], index) => {
    if (index >= present.length) return;
    slots.set(slot, {
      ...own,
      blank: cases([[isInserted, onlyIf(keep(present[index]), JSON_NULL)]], own.blank),
    });
  });
  step.by.forEach(({ slot }, index) =>
    slots.set(slot, { ...slotSql(translation, slot), value: keep(keys[index].value) }),
  );
  const value = query.define(axis.name, cases([[isInserted, valueAt(keep(previous), ordinal)]], axis.value));
  slots.set(step.along.slot, { ...slotSql(translation, step.along.slot), value });
  translation.partition = partition.map(keep);
  translation.position = query.define("position", call("struct", keep(position), ordinal));
}

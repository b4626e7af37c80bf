import { programError } from "../../../core/errors.js";
import { printName } from "../../../core/names.js";
import type { Interval } from "../../../fills/complete/complete-step.js";
import { fillMethod } from "../../../fills/registry.js";
import type { Columns, FillFrom } from "../../../language/syntax.js";
import { learns } from "../../../language/walk.js";
import { isDatetime } from "../../../types/cast/coercion.js";
import { type DataType, isNumeric, isUntyped, typeName } from "../../../types/data-type.js";
import { fillFieldFrom } from "../nested/targets.js";
import type { Scope, ScopeColumn } from "../scope.js";
import { checkFieldOfArray } from "../warnings/mistakes.js";
import { unifyColumns } from "./across.js";
import { isOpaqueInGlob, passedOverNote } from "./passed-over.js";
import { selectColumns, type Selected } from "./selection.js";
import type { StepList } from "./step-list.js";

const holdsNumbers = (type: DataType): boolean => isUntyped(type) || isNumeric(type);

/** `word` is the one that the distance follows. */
export function checkAxis({ name, type }: ScopeColumn, distance: Interval | undefined, word: string): void {
  const isTime = isDatetime(type);
  if (distance && (distance.unit === undefined ? isTime : isNumeric(type))) {
    throw programError(
      "DATATYPE_MISMATCH",
      `${printName(name)} is ${typeName(type)}, so \`${word}\` ${isTime ? "needs a" : "takes no"} unit.`,
      {
        hint: isTime
          ? `Write ${word} ${distance.amount} days, or another unit.`
          : "Give the distance in the axis's own units, with no word after it.",
      },
    );
  }
  if (holdsNumbers(type) || isTime || type.kind === "string") return;
  throw programError(
    "DATATYPE_MISMATCH",
    `${printName(name)} is ${typeName(type)}, which cannot be an axis.`,
    {
      hint: "`along` takes a number, date or timestamp column.",
    },
  );
}

/** The columns that `by` names. No glob chooses one of `spared`. */
export function selectGroups(
  scope: Scope,
  by: Columns | undefined,
  spared?: readonly ScopeColumn[],
): readonly Selected[] {
  const { selected, rest } = selectColumns(scope, by ?? { include: [], except: [] }, spared);
  if (!rest) return selected;
  throw programError("UNSUPPORTED_FEATURE", "`by` cannot take a glob when each record has its own keys.", {
    hint: "Name the keys.",
  });
}

/** Plans a fill that takes its values from other records. */
export function planFillFrom(statement: FillFrom, list: StepList): void {
  const { scope } = list.planning.typer;
  const { method, across, limit, maxgap, order, within, round } = statement;
  const groups = selectGroups(scope, statement.by);
  const axis = selectColumns(scope, {
    include: statement.along ? [statement.along] : [],
    except: [],
  }).selected;
  const spared = [...groups, ...axis].map(({ column }) => column);
  const { selected: chosen, rest } = selectColumns(scope, statement.columns, spared);
  const selected = chosen.filter((each) => !isOpaqueInGlob(each));
  const passedOver = chosen.filter(isOpaqueInGlob).map(({ column }) => column);
  if (passedOver.length > 0) list.planning.notes.push(passedOverNote(passedOver, "be filled"));

  const by = groups.map((each) => list.extractField(each));
  const along = axis.map((each) => list.extractField(each)).at(0);
  if (along) checkAxis(along, within, "within");
  for (const each of selected) checkFieldOfArray(each, list);
  const targets = selected.map((each) => list.extractField(each));
  if (across) unifyColumns(targets, list);
  const unfit = fillMethod(method).computes && targets.find(({ type }) => !holdsNumbers(type));
  if (unfit) {
    throw programError(
      "DATATYPE_MISMATCH",
      `${method} needs numbers, and ${printName(unfit.name)} is ${typeName(unfit.type)}.`,
      {
        hint: `Leave it out, as in * except (${printName(unfit.name)}), or fill it with forward, backward or mode. If it holds numbers, cast it first.`,
      },
    );
  }
  list.steps.push({
    kind: "fill",
    statement: list.statement,
    method,
    columns: targets.map((column, index) => list.fillColumn(column, selected[index].optional)),
    // The keys are known by now, and only those have a place in the record's order.
    rest: across ? undefined : rest,
    across,
    fitted: list.planning.fitted && learns(statement),
    by: by.map((column) => list.fillColumn(column)),
    along: along && list.fillColumn(along),
    order,
    limit,
    maxgap,
    within,
    round,
  });
  targets.forEach((column, index) => {
    list.wrote(column, "filled");
    if (selected[index].inStruct) fillFieldFrom(list, selected[index], column);
    else list.writeFieldBack(selected[index], column);
  });
}

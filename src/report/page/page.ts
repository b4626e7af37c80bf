import type { StatementSummary, Summary } from "../../codegen/change-counter.js";
import { counted, grouped, percent } from "../../core/wording.js";
import { htmlPage, type PageParts } from "../../page/document.js";
import { markup, type Markup } from "../../page/markup.js";
import type { Plan } from "../../plan/logical/plan.js";
import { type Collector, MAX_COLUMNS } from "../stats/collector.js";
import { type ColumnStats, SHOWN_GROUPS } from "../stats/column-stats.js";
import { cellsOf, columnSection, emptiedIn, replacedIn, stripOf } from "./column.js";
import { STYLE } from "./style.js";
import { codeOf, nameOf } from "./text.js";

/** How many bytes each part may take. Together they stay under 2 MB. */
const ROOM = { statements: 100_000, table: 500_000, charts: 1_300_000 };
/** With more changed columns than this, each shows only one series. */
const FEW_COLUMNS = 12;

/** Draws the items in turn, until one no longer fits. */
function fitting<Item>(
  items: readonly Item[],
  room: number,
  draw: (item: Item) => Markup,
): Map<Item, Markup> {
  const drawn = new Map<Item, Markup>();
  for (const item of items) {
    const part = draw(item);
    if ((room -= Buffer.byteLength(part.text)) < 0) break;
    drawn.set(item, part);
  }
  return drawn;
}

const changesIn = (column: ColumnStats): number => column.written.count + emptiedIn(column);

function totals(summary: Summary, columns: readonly ColumnStats[]): PageParts["figures"] {
  const own = columns.filter(({ isNew }) => !isNew);
  const sum = (countOf: (column: ColumnStats) => number): number =>
    own.reduce((sum, column) => sum + countOf(column), 0);
  const ifAny = (name: string, count = 0): PageParts["figures"] =>
    count > 0 ? [[name, grouped(count)]] : [];
  return [
    ["records read", grouped(summary.read)],
    ...ifAny("inserted", summary.inserted),
    ...ifAny("dropped", summary.dropped),
    ...ifAny("rejected", summary.rejected),
    ["records written", grouped(summary.written)],
    ["cells filled", grouped(sum(({ filled }) => filled)), "written"],
    ...ifAny("replaced", sum(replacedIn)),
    ...ifAny("made null", sum(emptiedIn)),
    ["nulls left in written columns", grouped(sum(({ missingAt }) => missingAt.total)), "null"],
  ];
}

function effectsOf({ changed, nulls, inserted, gaps = 0, notFound }: StatementSummary): string[] {
  if (inserted !== undefined)
    return [
      `${counted(inserted, "record")} inserted`,
      ...(gaps > 0 ? [`${counted(gaps, "longer gap")} left`] : []),
    ];
  return [
    `${counted(changed, "cell")} changed`,
    ...(nulls > 0 ? [`${counted(nulls, "null")} left`] : []),
    ...(notFound?.keys ? [`${counted(notFound.keys, "key")} not found`] : []),
  ];
}

function statementList({ statements }: Summary, plan: Plan): Markup {
  const rows = fitting(
    [...statements.entries()],
    ROOM.statements,
    ([at, statement]) => markup`<tr><td class="number soft">${at + 1}</td>
      <td class="statement">${codeOf(statement.statement, 400)}</td><td class="effect soft">${plan.statements[at].sources.length > 0 && effectsOf(statement).map((text) => markup`<div>${text}</div>`)}</td></tr>`,
  );
  const others = statements.length - rows.size;
  return markup`<section id="statements"><h2>Statements</h2><div class="list"><table>${[...rows.values()]}</table></div>
    ${others > 0 && markup`<p class="note">Not listed: ${counted(others, "more statement")}.</p>`}</section>`;
}

function columnRow(column: ColumnStats, id: string | false, records: number): Markup {
  const { written, missingAt, hasCells } = column;
  const name = nameOf(column.name);
  return markup`<tr><th scope="row">${id ? markup`<a href="#${id}">${name}</a>` : name}${column.isNew && markup` <small>new</small>`}</th>
    <td class="number">${grouped(written.count)}</td>
    <td class="number">${hasCells && percent(written.count, cellsOf(column))}</td>
    <td class="written">${stripOf(column.writtenAt, records)}</td>
    <td class="number${missingAt.total === 0 && " soft"}">${hasCells && grouped(missingAt.total)}</td></tr>`;
}

function columnTable(rows: readonly Markup[], notes: readonly string[], records: number): Markup {
  return markup`<section id="columns"><h2>Columns ${rows.length > FEW_COLUMNS && markup`<small>${grouped(rows.length)} listed</small>`}</h2>
    ${
      rows.length > 0 &&
      markup`<div class="list"><table><thead><tr><th class="name">Column</th><th class="number count">Written</th>
        <th class="number share">Share</th><th><div class="axis"><span>Record 1</span><span>${grouped(records)}</span></div></th>
        <th class="number count">Nulls left</th></tr></thead><tbody>${rows}</tbody></table></div>`
    }
    ${notes.length > 0 && markup`<p class="note">${notes.join(" ")}</p>`}</section>`;
}

function legend(columns: readonly ColumnStats[]): Markup {
  const keys: [kind: string, text: string, isUsed: boolean][] = [
    ["kept", "kept from the input", true],
    ["written", "written by the program", true],
    ["removed", "replaced or made null", columns.some(({ removed }) => removed.count > 0)],
    ["missing", "null in the output", columns.some(({ missingAt }) => missingAt.total > 0)],
  ];
  return markup`<div class="legend">${keys.map(
    ([kind, text, isUsed]) => isUsed && markup`<span><i class="${kind}"></i>${text}</span>`,
  )}</div>`;
}

/** What a run invented. Where room runs out, the columns with the most changes get it. */
export function reportPage(
  inputs: readonly string[],
  plan: Plan,
  summary: Summary,
  collector: Collector,
): string {
  const { columns, records } = collector;
  const ids = new Map(columns.map((column, at) => [column, `c${at}`]));
  const ranked = columns
    .filter((column) => changesIn(column) + column.missingAt.total > 0)
    .sort((a, b) => changesIn(b) - changesIn(a));
  const changed = ranked.filter((column) => changesIn(column) > 0);
  const groups = changed.length > FEW_COLUMNS ? 1 : SHOWN_GROUPS;
  const sections = fitting(changed, ROOM.charts, (column) =>
    columnSection(column, ids.get(column) as string, plan, records, groups),
  );
  const rows = fitting(ranked, ROOM.table, (column) =>
    columnRow(column, sections.has(column) && (ids.get(column) as string), records),
  );
  const inOrder = (parts: ReadonlyMap<ColumnStats, Markup>): Markup[] =>
    columns.flatMap((column) => parts.get(column) ?? []);
  const untouched = columns.length - ranked.length;
  const notes = [
    changed.length === 0 && "No cell was changed.",
    untouched > 0 && changed.length > 0 && `Nothing was changed in ${counted(untouched, "other column")}.`,
    sections.size < changed.length &&
      `Of ${counted(changed.length, "changed column")}, the ${grouped(sections.size)} with the most changes are drawn.`,
    rows.size < ranked.length && `Not listed: ${counted(ranked.length - rows.size, "more column")}.`,
    summary.dropped + summary.rejected > 0 &&
      "These figures and the charts leave out dropped and rejected records.",
  ].filter((note) => note !== false);
  const body = markup`
    ${collector.hasOtherColumns && markup`<p class="caution">Only the first ${grouped(MAX_COLUMNS)} columns that the program writes are counted, except under Statements.</p>`}
    <div class="summary">${statementList(summary, plan)}${columnTable(inOrder(rows), notes, records)}</div>
    ${sections.size > 0 && [legend(changed), inOrder(sections)]}`;
  const title = `${nameOf(inputs[0])}${inputs.length > 1 ? ` and ${grouped(inputs.length - 1)} more` : ""}`;
  return htmlPage({ kind: "report", title, figures: totals(summary, columns), body, style: STYLE });
}

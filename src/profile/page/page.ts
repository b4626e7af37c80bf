import { cautions, listSpellings, patternCount, typeLabel } from "../findings/phrases.js";
import { type ColumnReport, type PatternReport, type Report, sliceSizes } from "../findings/report.js";
import { recipeLines } from "../findings/recipe.js";
import { commandLines, type RepairCommand } from "../findings/repair-command.js";
import { counted, grouped, label, percent } from "../../core/wording.js";
import { htmlPage, type PageParts } from "../../page/document.js";
import { markup, type Markup } from "../../page/markup.js";
import { bar, strip } from "../../page/shares.js";
import { legend, overview } from "./matrix.js";
import { SCRIPT } from "./script.js";
import { STYLE } from "./style.js";

/** With more columns than this, the table no longer fits a screen: it gets an overview, and goes last. */
const FEW_COLUMNS = 40;
const NAMES_IN_PATTERN = 10;
const COMMAND_WIDTH = 110;

export function profilePage(report: Report, repair: RepairCommand, title: string): string {
  const findings = markup`<div class="findings">${suspects(report)}${patterns(report)}</div>`;
  const advice = report.records > 0 && [findings, command(repair)];
  const many = report.columns.length > FEW_COLUMNS && report.records > 0;
  const body = markup`${cautions(report).map((text) => markup`<p class="caution">${text}</p>`)}
    ${many ? [overview(report), advice, table(report)] : [table(report), advice]}`;
  return htmlPage({
    kind: "profile",
    title: label(title),
    figures: totals(report),
    body,
    style: STYLE,
    script: SCRIPT,
  });
}

const disguisedIn = ({ suspects }: ColumnReport): number =>
  suspects.reduce((sum, { count }) => sum + count, 0);

function totals({ records, columns, nulls, complete }: Report): PageParts["figures"] {
  const disguised = columns.reduce((sum, column) => sum + disguisedIn(column), 0);
  return [
    ["records", grouped(records), ""],
    ["columns", grouped(columns.length), ""],
    ["complete records", percent(complete, records), ""],
    ["null cells", percent(nulls, records * columns.length), "null"],
    ["disguised", grouped(disguised), disguised > 0 ? "suspect" : ""],
  ];
}

function table(report: Report): Markup {
  const sizes = sliceSizes(report);
  const rows = report.columns.map((column, index) => {
    const { name, nulls, longestGap: gap, min, max } = column;
    const spelled = listSpellings(column).join(", ");
    const range = min === undefined ? "" : `, ${min} to ${max}`;
    return markup`<tr id="c${index}" data-nulls="${nulls}" data-disguised="${disguisedIn(column)}">
      <th scope="row" title="${label(name)}">${label(name)}</th>
      <td class="soft" title="${label(typeLabel(column))}${range}">${label(typeLabel(column))}</td>
      <td class="number${nulls === 0 && " soft"}">${grouped(nulls)}</td>
      <td class="number">${nulls > 0 && percent(nulls, report.records)}</td>
      <td>${bar(report.records, { null: nulls, suspect: disguisedIn(column) })}</td>
      <td class="matrix">${strip(column.strip, sizes)}</td>
      <td class="number" title="${gap !== null && `from record ${grouped(gap.from)}`}">${gap !== null && grouped(gap.length)}</td>
      <td class="soft" title="${spelled}">${column.spellings.map(({ spelling }) => label(spelling)).join(", ")}</td>
    </tr>`;
  });
  return markup`<section>
    <div class="heading"><h2>Columns</h2>${legend()}
      <form hidden>
        <input type="search" name="find" placeholder="Find a column" aria-label="Find a column">
        <select name="order" aria-label="Order"><option value="file">File order</option><option value="nulls">Most nulls first</option></select>
        <label><input type="checkbox" name="gaps"> Hide full columns</label>
      </form>
    </div>
    <table id="columns">
      <thead><tr>
        <th class="name">Column</th><th class="type">Type</th><th class="number count">Nulls</th>
        <th class="number share">Share</th><th class="bars"></th>
        <th><div class="axis"><span>Record 1</span><span>${grouped(report.records)}</span></div></th>
        <th class="number gap">Longest gap</th><th class="spelled">Spelled</th>
      </tr></thead>
      <tbody>${rows}</tbody>
    </table>
    <p id="nothing" hidden>No column matches.</p>
  </section>`;
}

function suspects({ columns }: Report): Markup {
  const rows = columns.flatMap(({ name, suspects }) =>
    suspects.map(
      ({ token, count, reason }) => markup`<tr>
        <th scope="row">${label(name)}</th><td><code class="suspect">${label(token)}</code></td>
        <td class="number">×${grouped(count)}</td><td class="soft">${reason}</td></tr>`,
    ),
  );
  return markup`<section id="suspects"><h2>Disguised nulls</h2>
    <p>${rows.length > 0 ? "These count as values until a flag makes them null." : "None found."}</p>
    <div class="list"><table>${rows}</table></div></section>`;
}

function patterns({ patterns, records }: Report): Markup {
  const chips = (names: readonly string[]): Markup[] =>
    names.map((name) => markup`<code>${label(name)}</code> `);
  const row = (pattern: PatternReport): Markup => {
    const others = pattern.missing.slice(NAMES_IN_PATTERN);
    return markup`<tr>
      <td class="number">${patternCount(pattern)}</td><td class="number soft">${percent(pattern.count, records)}</td>
      <td class="bars">${bar(patterns[0].count, { null: pattern.count })}</td>
      <td class="names">${chips(pattern.missing.slice(0, NAMES_IN_PATTERN))}
        ${others.length > 0 && markup`<details><summary>${counted(others.length, "more column")}</summary>${chips(others)}</details>`}
      </td></tr>`;
  };
  return markup`<section id="patterns"><h2>Missing together</h2>
    <p>${patterns.length > 0 ? "Records that lack just these columns." : "No pattern repeats, or nothing is missing."}</p>
    <div class="list"><table>${patterns.map(row)}</table></div></section>`;
}

function command(repair: RepairCommand): Markup {
  const recipe = recipeLines(repair, COMMAND_WIDTH, (text) => text.length).join("\n");
  return markup`<section>
    <div class="heading"><h2>Repair it</h2><button type="button" hidden>Copy</button></div>
    <p>Put a program between the first quotes.</p>
    <pre id="command">${commandLines(repair, COMMAND_WIDTH, (text) => text.length).join("\n")}</pre>
    ${recipe !== "" && markup`<p>Or save this as a recipe, add statements, and run it with -f.</p><pre id="recipe">${recipe}</pre>`}
  </section>`;
}

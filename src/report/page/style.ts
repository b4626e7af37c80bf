/** No two kinds of value differ by colour alone: written ones are dots or hatched, removed ones hollow, and nulls ticks. */
export const STYLE = `
:root { --kept: #59647d; --dot: #d67c00; --hatch: repeating-linear-gradient(135deg, var(--amber) 0 3px, var(--amber-wash) 3px 4.5px); }
@media (prefers-color-scheme: dark) { :root { --kept: #7783a0; --dot: var(--amber); } }
h3, h4 { margin: 0; }
h3 { font-size: 14px; }
h4, small, .note, .sources, .ticks, .levels, thead th { color: var(--soft); font-size: 12px; font-weight: 400; }
h4 b { color: var(--ink); }
h2, h3, h4, p { overflow-wrap: anywhere; unicode-bidi: plaintext; }
a { color: inherit; text-decoration-color: var(--line); text-underline-offset: 3px; }
a:hover { text-decoration-color: currentColor; }
table { width: 100%; }
dd.written { color: var(--amber-ink); }
.note { margin-top: 8px; }

.summary { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(100%, 480px), 1fr)); gap: 16px; }
.list { max-height: 340px; margin-top: 6px; overflow: auto; }
#statements td { vertical-align: baseline; }
#statements .number { width: 1px; }
.statement { white-space: normal; overflow-wrap: anywhere; }
.statement code { display: inline; padding: 0; background: none; }
.effect { width: 1px; text-align: right; font-size: 13px; white-space: nowrap; }
#columns table, .categories { table-layout: fixed; }
#columns tbody th, .categories tbody th { overflow: hidden; text-overflow: ellipsis; }
#columns thead th { position: sticky; top: 0; background: var(--card); }
#columns .strip { height: 16px; }
.name { width: 26%; } .count { width: 84px; } .share { width: 62px; }
.written path { stroke: var(--amber); }

.legend { flex-wrap: wrap; gap: 4px 20px; padding: 0 4px; font-size: 13px; }
.legend span { display: flex; gap: 6px; align-items: center; }
.legend i { width: 14px; height: 14px; border-radius: 2px; }
.legend i.missing { width: 2px; background: var(--null); }
i.kept, .bar i.kept { background: var(--kept); }
i.written, .bar i.written { background: var(--hatch); }
i.removed, .bar i.removed { background: none; box-shadow: inset 0 0 0 1px var(--ink); }

.column { scroll-margin-top: 12px; break-inside: avoid; }
.column .heading { align-items: baseline; gap: 2px 16px; }
.column h2 { font-size: 18px; }
.sources { display: flex; flex-wrap: wrap; gap: 0 12px; margin-left: auto; }
.sources code { color: var(--ink); }
.charts { display: grid; grid-template-columns: minmax(0, 4fr) minmax(0, 7fr); gap: 20px 40px; margin-top: 12px; }
.charts.even { grid-template-columns: repeat(2, minmax(0, 1fr)); }
.charts h4 { margin-top: 8px; }
.column:has(.of3) { --bars: 120px; }
.row { display: flex; gap: 8px; }
.row > div { flex: 1; min-width: 0; }
.row > b, .row > small { flex: 0 0 34px; text-align: center; font-size: 11px; }
.row > b { padding: 0 10px; }
.bins { display: flex; }
.bins b { flex: 1; padding-right: 1px; }
.row b { display: flex; flex-direction: column; justify-content: end; height: var(--bars, 76px); border-bottom: 1px solid var(--line); }
.row b:hover { background: var(--track); }
.row i { min-height: 1px; }
.row i.written, .row i.removed { min-height: 2px; }
.ticks { position: relative; height: 18px; container-type: inline-size; }
@container (width < 300px) { .ticks span:not(.narrow) { display: none; } }
@container (300px <= width < 560px) { .ticks span:not(.medium) { display: none; } }
@container (560px <= width) { .ticks span:not(.wide) { display: none; } }
.ticks span, .levels span { position: absolute; white-space: nowrap; }
.ticks span { padding-top: 3px; transform: translateX(-50%); }
.ticks span::before { content: ""; position: absolute; top: 0; left: 50%; height: 4px; border-left: 1px solid var(--soft); }
.ticks .first { transform: none; } .ticks .first::before { left: 0; }
.ticks .last { transform: translateX(-100%); } .ticks .last::before { left: 100%; }
.figures { margin-top: 14px; font-size: 13px; }
.figures th, .figures td { padding-block: 1px; }
.figures td { white-space: normal; overflow-wrap: anywhere; }
.figures tbody th { color: var(--soft); font-weight: 400; }
.categories { font-size: 13px; }
.categories .value { width: 34%; }
.categories th.number { width: 66px; }
.categories .bar { height: 12px; }

.plot { display: grid; grid-template: var(--height, 92px) auto / var(--gutter) minmax(0, 1fr); gap: 12px 8px; margin: 10px 4px 0 0; font-size: 12px; }
.of1 { --height: 250px; } .of2 { --height: 110px; }
.plot .ticks { grid-column: 2; }
.levels { position: relative; }
.levels span { right: 0; transform: translateY(50%); }
.plot svg { height: 100%; overflow: visible; background: none; shape-rendering: auto; }
.plot path { vector-effect: non-scaling-stroke; stroke-linecap: round; stroke-linejoin: round; }
.plot .grid { stroke: var(--line); }
.plot .kept { stroke: var(--kept); stroke-width: 1.25; }
.plot .alone { stroke: var(--kept); stroke-width: 2.5; }
.plot .written { stroke: var(--dot); stroke-width: 5.5; }
.plot .missing { stroke-width: 1.5; stroke-linecap: butt; }
.thinned .kept { fill: var(--kept); fill-opacity: .35; stroke-width: 1; }
.thinned .written { stroke-width: 3.5; }
.plot .spread { stroke: var(--dot); stroke-width: 1; stroke-opacity: .7; }
@media (max-width: 820px) {
  .charts, .charts.even { grid-template-columns: minmax(0, 1fr); }
  .sources { margin-left: 0; }
  .of1 { --height: 150px; }
}
@media (max-width: 520px) {
  section { padding: 14px; }
  dl { gap: 8px 20px; }
  #columns tr > :nth-child(3), #columns .axis span:first-child { display: none; }
  #columns .axis { justify-content: end; }
  .name { width: 34%; } .count { width: 72px; }
  #statements tr { display: grid; grid-template-columns: auto minmax(0, 1fr); }
  #statements .number, .effect { width: auto; }
  .effect { grid-column: 2; display: flex; flex-wrap: wrap; gap: 0 12px; padding-top: 0; }
  .plot .written { stroke-width: 4; }
}
@media print { .list { max-height: none; } }
`;

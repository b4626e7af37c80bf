/** Nulls are blue and suspects amber, a pair that stays apart for colour-blind readers. */
export const STYLE = `
:root {
  color-scheme: light dark;
  --page: #f5f6f8; --card: #fff; --ink: #1a2030; --soft: #5f687b; --line: #e1e4eb; --track: #f0f2f6;
  --null: #3554d1; --suspect: #e59412; --suspect-ink: #8f5400; --suspect-wash: #fdf0d7;
}
@media (prefers-color-scheme: dark) {
  :root {
    --page: #0f121a; --card: #181c27; --ink: #e5e8f0; --soft: #9aa3b7; --line: #2b3142; --track: #212635;
    --null: #86a2ff; --suspect: #f0ac3c; --suspect-ink: #f7c26c; --suspect-wash: #3a2d14;
  }
}
* { box-sizing: border-box; }
[hidden] { display: none !important; }
body { margin: 0; background: var(--page); color: var(--ink); font: 14px/1.45 system-ui, "Segoe UI", Helvetica, Arial, sans-serif; }
main { max-width: 1280px; margin: auto; padding: 24px; display: grid; grid-template-columns: minmax(0, 1fr); gap: 16px; }
h1, h2, p, dl, dd, pre { margin: 0; }
h1 { font-size: 24px; line-height: 1.2; overflow-wrap: anywhere; }
h2 { font-size: 16px; }
p, dt, .soft, .axis, .legend, label, summary { color: var(--soft); }
code, pre { font: 12.5px/1.5 ui-monospace, Menlo, Consolas, "DejaVu Sans Mono", monospace; }
header { display: flex; flex-wrap: wrap; gap: 12px 40px; justify-content: space-between; align-items: end; padding: 0 4px 4px; }
dl { display: flex; flex-wrap: wrap; gap: 8px 32px; }
dt { font-size: 13px; }
dd { font-size: 24px; line-height: 1.2; font-weight: 600; }
dd.null { color: var(--null); }
dd.suspect { color: var(--suspect-ink); }
section { min-width: 0; padding: 16px 20px; background: var(--card); border: 1px solid var(--line); border-radius: 10px; }
.caution { padding: 10px 20px; border-radius: 10px; background: var(--suspect-wash); color: var(--suspect-ink); }
.heading, form { display: flex; flex-wrap: wrap; gap: 8px 16px; align-items: center; }
.heading form, .heading button { margin-left: auto; }
input, select, button { font: inherit; color: var(--ink); accent-color: var(--null); }
input[type=search], select, button { padding: 3px 10px; background: var(--card); border: 1px solid var(--line); border-radius: 6px; }
button, summary, label { cursor: pointer; }

table { border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { padding: 3px 6px; text-align: left; font-weight: 400; white-space: nowrap; }
th { unicode-bidi: isolate; }
tr > :first-child { padding-left: 0; }
tr > :last-child { padding-right: 0; }
tbody th { font-weight: 600; }
.number { text-align: right; }
#columns { width: 100%; margin-top: 6px; table-layout: fixed; }
#columns tbody > tr > * { overflow: hidden; text-overflow: ellipsis; }
#columns thead th { position: sticky; top: 0; padding-block: 6px; background: var(--card); color: var(--soft); font-size: 12px; }
#columns tbody tr { scroll-margin-top: 40vh; }
#columns tbody tr:hover th { color: var(--null); }
#columns tr:target { background: var(--suspect-wash); }
.name { width: 17%; } .type { width: 124px; } .count { width: 88px; } .share { width: 66px; }
.bars { width: 96px; min-width: 64px; } .gap { width: 88px; } .spelled { width: 9%; }
td.matrix { padding-block: 0; }
@media (max-width: 960px) {
  main { padding: 12px; }
  #columns tr > :is(:nth-child(5), :nth-child(8)) { display: none; }
  .name { width: 24%; }
}
@media (max-width: 680px) {
  #columns tr > :is(:nth-child(2), :nth-child(3), :nth-child(7)) { display: none; }
  .name { width: 36%; }
}

svg { display: block; width: 100%; background: var(--track); shape-rendering: crispEdges; }
path { fill: none; stroke: var(--null); }
.strip { height: 24px; }
.legend { display: flex; gap: 6px; align-items: center; font-size: 12px; }
.legend .strip { width: 60px; height: 10px; }
.overview { height: 256px; margin: 10px 0 4px; }
.overview rect { fill: transparent; }
.overview a:hover rect { fill: var(--suspect); opacity: .6; }
.axis { display: flex; justify-content: space-between; gap: 16px; font-size: 12px; }
.axis span { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
.bar { display: flex; height: 8px; overflow: hidden; border-radius: 2px; background: var(--track); }
.bar i { min-width: 2px; background: var(--null); }
.bar i.suspect { background: var(--suspect); }

.findings { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(100%, 420px), 1fr)); gap: 16px; }
.list { max-height: 320px; margin-top: 8px; overflow: auto; }
.list th, .list td { vertical-align: baseline; }
.list th { max-width: 220px; overflow: hidden; text-overflow: ellipsis; }
.list .names { white-space: normal; overflow-wrap: anywhere; }
code { display: inline-block; margin-block: 1px; padding: 0 6px; border-radius: 4px; background: var(--track); }
code.suspect { background: var(--suspect-wash); color: var(--suspect-ink); }
pre { max-height: 200px; margin-top: 10px; padding: 12px 14px; overflow: auto; border-radius: 6px; background: var(--track); }
@media print { * { print-color-adjust: exact; } form, button { display: none; } .list, pre { max-height: none; } }
`;

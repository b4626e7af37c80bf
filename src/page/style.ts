/** What every page has. Blue is for nulls and amber for what needs a look, a pair that colour-blind readers tell apart. */
export const BASE_STYLE = `
:root {
  color-scheme: light dark;
  --page: #f5f6f8; --card: #fff; --ink: #1a2030; --soft: #5f687b; --line: #e1e4eb; --track: #f0f2f6;
  --null: #3554d1; --amber: #e59412; --amber-ink: #8f5400; --amber-wash: #fdf0d7;
}
@media (prefers-color-scheme: dark) {
  :root {
    --page: #0f121a; --card: #181c27; --ink: #e5e8f0; --soft: #9aa3b7; --line: #2b3142; --track: #212635;
    --null: #86a2ff; --amber: #f0ac3c; --amber-ink: #f7c26c; --amber-wash: #3a2d14;
  }
}
* { box-sizing: border-box; }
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
section { min-width: 0; padding: 16px 20px; background: var(--card); border: 1px solid var(--line); border-radius: 10px; }
.caution { padding: 10px 20px; border-radius: 10px; background: var(--amber-wash); color: var(--amber-ink); }
.heading, form { display: flex; flex-wrap: wrap; gap: 8px 16px; align-items: center; }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { padding: 3px 6px; text-align: left; font-weight: 400; white-space: nowrap; }
th { unicode-bidi: isolate; }
tr > :first-child { padding-left: 0; }
tr > :last-child { padding-right: 0; }
tbody th { font-weight: 600; }
.number { text-align: right; }
svg { display: block; width: 100%; background: var(--track); shape-rendering: crispEdges; }
path { fill: none; stroke: var(--null); }
.strip { height: 24px; }
.legend { display: flex; gap: 6px; align-items: center; font-size: 12px; }
.axis { display: flex; justify-content: space-between; gap: 16px; font-size: 12px; }
.axis span { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
.bar { display: flex; height: 8px; overflow: hidden; border-radius: 2px; background: var(--track); }
.bar i { min-width: 2px; background: var(--null); }
code { display: inline-block; margin-block: 1px; padding: 0 6px; border-radius: 4px; background: var(--track); }
@media (max-width: 960px) { main { padding: 12px; } }
@media print { * { print-color-adjust: exact; } }
`;

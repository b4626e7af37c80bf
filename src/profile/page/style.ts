export const STYLE = `
[hidden] { display: none !important; }
dd.suspect { color: var(--amber-ink); }
.heading form, .heading button { margin-left: auto; }
input, select, button { font: inherit; color: var(--ink); accent-color: var(--null); }
input[type=search], select, button { padding: 3px 10px; background: var(--card); border: 1px solid var(--line); border-radius: 6px; }
button, summary, label { cursor: pointer; }
#columns { width: 100%; margin-top: 6px; table-layout: fixed; }
#columns tbody > tr > * { overflow: hidden; text-overflow: ellipsis; }
#columns thead th { position: sticky; top: 0; padding-block: 6px; background: var(--card); color: var(--soft); font-size: 12px; }
#columns tbody tr { scroll-margin-top: 40vh; }
#columns tbody tr:hover th { color: var(--null); }
#columns tr:target { background: var(--amber-wash); }
.name { width: 17%; } .type { width: 124px; } .count { width: 88px; } .share { width: 66px; }
.bars { width: 96px; min-width: 64px; } .gap { width: 88px; } .spelled { width: 9%; }
td.matrix { padding-block: 0; }
@media (max-width: 960px) {
  #columns tr > :is(:nth-child(5), :nth-child(8)) { display: none; }
  .name { width: 24%; }
}
@media (max-width: 680px) {
  #columns tr > :is(:nth-child(2), :nth-child(3), :nth-child(7)) { display: none; }
  .name { width: 36%; }
}
.legend .strip { width: 60px; height: 10px; }
.overview { height: 256px; margin: 10px 0 4px; }
.overview rect { fill: transparent; }
.overview a:hover rect { fill: var(--amber); opacity: .6; }
.bar i.suspect { background: var(--amber); }
.findings { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(100%, 420px), 1fr)); gap: 16px; }
.list { max-height: 320px; margin-top: 8px; overflow: auto; }
.list th, .list td { vertical-align: baseline; }
.list th { max-width: 220px; overflow: hidden; text-overflow: ellipsis; }
.list .names { white-space: normal; overflow-wrap: anywhere; }
code.suspect { background: var(--amber-wash); color: var(--amber-ink); }
pre { max-height: 200px; margin-top: 10px; padding: 12px 14px; overflow: auto; border-radius: 6px; background: var(--track); }
@media print { form, button { display: none; } .list, pre { max-height: none; } }
`;

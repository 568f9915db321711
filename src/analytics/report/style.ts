/** Greys and one slate, with red kept for what fails. Lines also differ by dash and width, for printing in black. */
import { html } from './html.js';

export const STYLE = html`<style>
:root { --ink: #1d242b; --soft: #5b6670; --rule: #dde1e5; --slate: #34495c; --red: #bf3527; }
* { box-sizing: border-box; print-color-adjust: exact; -webkit-print-color-adjust: exact; }
body { margin: 0 auto; padding: 44px 24px; max-width: 808px; background: #fff; color: var(--ink); overflow-wrap: break-word;
  font: 15px/1.5 system-ui, "Segoe UI", Helvetica, Arial, sans-serif; font-variant-numeric: tabular-nums; }
header, .note, small, dt, th, .tiles span, figcaption span, pre span { color: var(--soft); }
header b { color: var(--ink); }
h1 { margin: 18px 0 22px; font-size: 30px; line-height: 1.2; font-weight: 600; }
h2 { margin: 38px 0 12px; padding-top: 14px; border-top: 1px solid var(--rule); font-size: 18px; font-weight: 600; }
.tiles { display: flex; flex-wrap: wrap; gap: 12px; margin-bottom: 22px; }
.tiles div { flex: 1 1 180px; min-width: 0; padding: 12px 16px; background: #f4f6f7; border-radius: 4px; }
.tiles span { display: block; font-size: 13px; }
.tiles b { font-size: 26px; font-weight: 600; }
dl { display: grid; grid-template-columns: minmax(90px, 24%) minmax(0, 1fr); gap: 8px 16px; margin: 0; }
dd { margin: 0; }
.note { margin: 8px 0; font-size: 13px; }
.note:empty { display: none; }
pre { margin: 0 0 16px; padding: 8px 14px; background: #f4f6f7; white-space: pre-wrap; font-size: 13px; }
pre span { margin-right: 18px; }
.table { overflow-x: auto; }
table { width: 100%; border-collapse: collapse; font-size: 14px; }
th, td { padding: 5px 8px; border-bottom: 1px solid var(--rule); vertical-align: baseline; }
th { font-size: 12px; font-weight: 500; vertical-align: bottom; }
.points table { font-size: 12px; }
.points td { padding: 3px 8px; }
.text { text-align: left; }
td.text { overflow-wrap: anywhere; min-width: 110px; }
.number { text-align: right; }
td.number { white-space: nowrap; }
small { display: block; font-size: 12px; }
.bad { color: var(--red); }
figure { margin: 16px 0 0; }
figcaption { display: flex; flex-wrap: wrap; gap: 2px 16px; align-items: baseline; margin-bottom: 4px; font-size: 13px; }
figcaption b { margin-right: auto; font-size: 14px; font-weight: 600; min-width: 0; }
figcaption svg { margin-right: 6px; vertical-align: -1px; }
.plot { display: block; width: 100%; overflow: visible; }
text { font-size: 12px; fill: var(--soft); }
text.x { text-anchor: middle; }
text.y { text-anchor: end; }
.axis { stroke: #8b959e; }
.grid { stroke: #1d242b; stroke-opacity: 0.1; }
.line { fill: none; stroke: var(--slate); stroke-width: 1.7; stroke-linejoin: round; }
.series1 { stroke-dasharray: 7 4; }
.series2 { stroke-dasharray: 1.5 3; }
.series3, .line.good { stroke: #a9b4be; stroke-width: 4; }
.line.bad { stroke: var(--red); }
.band { fill: var(--slate); fill-opacity: 0.13; }
.failing { fill: #fbebe8; }
.passes { fill: var(--slate); }
.fails { fill: var(--red); }
circle.fails { fill: #fff; stroke: var(--red); stroke-width: 1.5; }
.track { fill: #e7eaed; }
.cell { shape-rendering: crispEdges; }
.cell.fails { fill: #e9a398; }
.shade0 { fill: #dfe5ea; } .shade1 { fill: #b9c5cf; } .shade2 { fill: #92a4b3; } .shade3 { fill: #6d8396; } .shade4 { fill: #4d657a; }
.unrated { fill: #cdd0d2; }
.mark line { stroke: var(--ink); }
.mark text { fill: var(--ink); }
.limit text { font-weight: 600; }
.reference line { stroke: var(--soft); stroke-dasharray: 3 3; }
.failure line { stroke: var(--red); }
.failure text { fill: var(--red); }
@page { margin: 16mm; }
@media print {
  body { padding: 0; max-width: none; font-size: 13px; }
  h2, .lead, pre { break-after: avoid; }
  figure, tr, dl, .tiles { break-inside: avoid; }
  .table { overflow: visible; }
}
</style>`;

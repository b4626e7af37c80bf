import { markup, type Markup } from "../../page/markup.js";
import { asPercent, type Tick } from "./scale.js";

/** The least width, in pixels, of an axis that the style calls by each of these names. */
const WIDTHS = { narrow: 180, medium: 300, wide: 560 };
const CHARACTER_WIDTH = 7.5;
const SPACE = 6;
/** How far a label may stick out at an end. */
const OVERHANG = 18;

/** A label that would stick out further starts or ends at its place, and any other is centred there. */
function alignmentOf({ text, share }: Tick): "first" | "last" | "" {
  const room = Math.min(share, 1 - share) * WIDTHS.medium + OVERHANG;
  return (text.length * CHARACTER_WIDTH) / 2 <= room ? "" : share < 0.5 ? "first" : "last";
}

function spanOf(tick: Tick, width: number): [left: number, right: number] {
  const size = tick.text.length * CHARACTER_WIDTH;
  const left = tick.share * width - size * { first: 0, "": 0.5, last: 1 }[alignmentOf(tick)];
  return [left, left + size];
}

/** As many evenly spaced ticks as have room for their labels. Those at the ends are the first to go. */
function fittingTicks(ticks: readonly Tick[], width: number): readonly Tick[] {
  const inner = ticks.filter((tick) => alignmentOf(tick) === "");
  const choices = ticks.flatMap((_, skipped) =>
    [ticks, inner].map((own) => own.filter((_, at) => at % (skipped + 1) === 0)),
  );
  const fits = (own: readonly Tick[]): boolean =>
    own.every((tick, at) => at === 0 || spanOf(own[at - 1], width)[1] + SPACE <= spanOf(tick, width)[0]);
  return choices.filter(fits).reduce((best, own) => (own.length > best.length ? own : best));
}

/** Each label has the names of the widths at which it is shown as its classes. */
export function horizontalAxis(ticks: readonly Tick[]): Markup {
  const shown = Object.entries(WIDTHS).map(([name, width]) => [name, fittingTicks(ticks, width)] as const);
  return markup`<div class="ticks">${ticks.map((tick) => {
    const names = shown.flatMap(([name, own]) => (own.includes(tick) ? name : []));
    return (
      names.length > 0 &&
      markup`<span class="${names.join(" ")} ${alignmentOf(tick)}" style="left:${asPercent(tick.share)}">${tick.text}</span>`
    );
  })}</div>`;
}

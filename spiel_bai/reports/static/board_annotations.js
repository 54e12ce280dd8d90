// A search's values and intervals on the board: badges for the best moves, and bars for the rest.

import { clamp, overlap } from "./board_layout.js";
import { topOf } from "./board_position.js";
import { group, lettering, path, placedAt, rectangle } from "./board_shapes.js";

const MOST_BADGES = 7;
const MOST_ARROWS = 4;
const BADGE = { x: 0, y: 0, width: 1, height: 0.66 };

export class Annotations {
  #drawing;
  #scale;

  constructor(drawing) {
    this.#drawing = drawing;
    this.#scale = drawing.layout.type * 2.9;
  }

  // Each estimate has its `move`. They come best first.
  show(estimates, chosen, isHalfMade) {
    const known = estimates.filter(({ value }) => Number.isFinite(value));
    const ranked = [...known.filter(({ action }) => action === chosen), ...known.filter(({ action }) => action !== chosen)];
    const [arrows, badges, taken, quiet] = [[], [], [], new Map()];
    for (const [rank, estimate] of ranked.entries()) {
      const cell = this.#anchor(estimate.move, isHalfMade);
      if (!cell) continue;
      const kind = estimate.action === chosen ? "chosen" : "rival";
      const lines = rank < MOST_BADGES ? this.#drawing.arrows(`course ${kind}`, estimate.move.cells, kind === "chosen" ? 0.17 : 0.1) : [];
      const isDetailed = rank < (lines.length ? MOST_ARROWS : MOST_BADGES);
      const spot = isDetailed && this.#spots(cell, estimate.move, lines.length > 0).find((box) => !taken.some((other) => overlap(box, other)));
      if (spot) {
        taken.push(spot);
        arrows.unshift(...lines);
        badges.unshift(placedAt(spot, this.#scale, badge(estimate, kind)));
      } else if (!quiet.has(cell)) {
        quiet.set(cell, estimate);
      }
    }
    this.#drawing.notes.replaceChildren(this.#bars(quiet, taken), ...arrows, ...badges);
  }

  // A move is shown where it ends. Many end on one button, so those are shown where they begin.
  #anchor(move, isHalfMade) {
    const [first, last] = [move.cells[0], move.cells.at(-1)].map((name) => this.#drawing.layout.cells.get(name));
    if (last?.shape === "area" && !last.piece) return this.#drawing.landings(move)[0] ?? last;
    return last?.shape === "button" && !isHalfMade && first.shape === "square" ? first : last;
  }

  // Where a badge may go: on its cell, or else back along its arrow.
  #spots(cell, move, hasArrow) {
    const size = { width: BADGE.width * this.#scale * 0.96, height: BADGE.height * this.#scale };
    const end = middleOf(cell, size.height);
    if (!hasArrow) return [{ ...end, ...size }];
    const start = topOf(this.#drawing.layout.cells.get(move.cells.at(-2)));
    const back = (share) => ({ x: end.x + share * (start.x - end.x), y: end.y + share * (start.y - end.y), ...size });
    return [0, 0.35, 0.6].map(back);
  }

  #bars(quiet, taken) {
    const width = Math.min(0.62, this.#scale * 0.8);
    const height = Math.min(0.11, this.#scale * 0.11);
    const bars = [...quiet].map(([cell, estimate]) => {
      const { x, y } = middleOf(cell, height);
      const isCovering = cell.piece && cell.shape !== "stack";
      return { estimate, x, y: isCovering ? y + 0.36 * Math.min(cell.height, 1) : y, width, height };
    });
    return gauges("quiet", bars.filter((bar) => !taken.some((badge) => overlap(bar, badge))));
  }
}

// A button's words stay readable, with the note on its lower rim.
function middleOf(cell, height) {
  const { x, y } = topOf(cell, 1);
  if (cell.shape !== "button") return { x, y };
  const isLow = cell.height < 1.5 * height;
  return isLow ? { x: x + cell.width / 2 - height, y } : { x, y: y + cell.height / 2 };
}

function badge(estimate, kind) {
  return group(
    `badge ${kind}`,
    rectangle("plate", BADGE, 0.14),
    lettering("value", estimate.value.toFixed(2), 0.36, { x: 0, y: -0.1 }),
    gauges("", [{ estimate, x: 0, y: 0.18, width: 0.8, height: 0.1 }]),
  );
}

// Each is a track from 0 to 1, the interval on it, and a tick at the value. Three paths hold them
// all, so that hundreds are quick to redraw.
function gauges(className, bars) {
  const stretch = ({ x, y, width, height }, from, to, swell = 1) => {
    const [left, right] = [from, to].map((share) => x + (share - 0.5) * width);
    return `M${left} ${y - (swell * height) / 2}H${right}v${swell * height}H${left}z`;
  };
  const layer = (name, draw) => path(name, bars.map((bar) => draw(bar, extentOf(bar.estimate))).join(""));
  return group(
    `gauges ${className}`,
    layer("track", (bar) => stretch(bar, 0, 1)),
    layer("interval", (bar, { lower, upper }) => stretch(bar, lower, upper)),
    layer("tick", (bar, { value }) => stretch(bar, value - 0.025, value + 0.025, 1.7)),
  );
}

// A bound that is missing or infinite is the end of the scale.
export function extentOf({ value, lower, upper }) {
  return { value: clamp(value, 0, 1), lower: clamp(lower ?? 0, 0, 1), upper: clamp(upper ?? 1, 0, 1) };
}

// A search's values and intervals on the board: badges for the best moves, and bars for the rest.

import { BADGE, badge, gauges } from "./board_gauges.js";
import { clamp, overlap } from "./board_layout.js";
import { topOf } from "./board_position.js";
import { arrow, outlineOf, placedAt } from "./board_shapes.js";

const FEW_MOVES = 12;
const MANY_MOVES = 60;
const MOST_BADGES = 6;
const MOST_ARROWS = 4;

export class Annotations {
  #picture;
  #scale;

  constructor(picture) {
    this.#picture = picture;
    // Badges on neighbouring cells fit side by side, unless that would make them too small to read.
    const readable = 2.9 * picture.layout.type;
    this.#scale = readable > 1.25 ? readable : clamp(readable, 0.5, 1);
  }

  // Each estimate has its `move`. They come best first.
  show(estimates, chosen, isHalfMade) {
    const known = estimates.filter(({ value }) => Number.isFinite(value));
    const ranked = known.toSorted((a, b) => (b.action === chosen) - (a.action === chosen));
    const mostBadges = ranked.length <= FEW_MOVES ? FEW_MOVES : MOST_BADGES;
    const [under, badges, taken, quiet] = [[], [], [], new Map()];
    let arrowsLeft = MOST_ARROWS;
    for (const [rank, estimate] of ranked.entries()) {
      const cell = this.#anchor(estimate.move, isHalfMade);
      const legs = rank < mostBadges ? this.#picture.legs(estimate.move.cells) : null;
      const spot = legs && legs.length <= arrowsLeft && this.#freeSpot(cell, legs.at(-1), taken);
      if (spot) {
        const kind = estimate.action === chosen ? "chosen" : "rival";
        arrowsLeft -= legs.length;
        taken.push(spot);
        under.unshift(...this.#course(estimate.move, legs, spot, kind));
        badges.unshift(placedAt(spot, this.#scale, badge(estimate, kind)));
      } else if (!quiet.has(cell)) {
        quiet.set(cell, estimate);
      }
    }
    this.#picture.element.classList.toggle("annotated", ranked.length > 0);
    this.#picture.notes.replaceChildren(this.#bars(quiet, taken), ...under, ...badges);
  }

  // A move is annotated where it ends. A move from a square to a button is annotated on the square.
  #anchor(move, isHalfMade) {
    const { cells } = this.#picture.layout;
    const [first, last] = [cells.get(move.cells[0]), cells.get(move.cells.at(-1))];
    if (last.shape === "area" && !last.piece) return this.#picture.landings(move)[0];
    return last.shape === "button" && !isHalfMade && first.shape === "square" ? first : last;
  }

  // A badge goes on its cell, or else back along its arrow.
  #freeSpot(cell, leg, taken) {
    const size = { width: 0.96 * this.#scale, height: BADGE.height * this.#scale };
    const end = spotOn(cell, size, leg?.from.y > cell.y + 0.1);
    const back = (share) => ({
      x: end.x + share * (leg.from.x - end.x),
      y: end.y + share * (leg.from.y - end.y),
    });
    const spots = [end, ...(leg ? [0.35, 0.6].map(back) : [])].map((at) => ({ ...at, ...size }));
    return spots.find((spot) => !taken.some((other) => overlap(spot, other)));
  }

  // Arrows, or for a wall or the chosen move, the outlines of its cells.
  #course(move, legs, spot, kind) {
    const { layout, style } = this.#picture;
    const landings = this.#picture.landings(move);
    if (legs.length || (kind !== "chosen" && landings[0]?.shape !== "edge")) {
      const gap = (to) => (spot.x === to.x && spot.y === to.y ? 0.42 * this.#scale : 0.2);
      const width = kind === "chosen" ? 0.17 : 0.11;
      return legs.map(({ from, to }) => arrow(`course ${kind}`, from, to, width, gap(to)));
    }
    const cells = landings.length ? landings : move.cells.map((name) => layout.cells.get(name));
    return cells.filter(Boolean).map((cell) => outlineOf(`choice ${kind}`, cell, style));
  }

  #bars(quiet, taken) {
    const bars = [...quiet].map(([cell, estimate]) => {
      const room = cell.shape === "area" ? 0.8 * cell.width : 0.62;
      const size = { width: Math.min(room, this.#scale), height: Math.min(0.11, this.#scale / 8) };
      return { estimate, ...spotOn(cell, size), ...size };
    });
    const clear = bars.filter((bar) => !taken.some((spot) => overlap(bar, spot)));
    return gauges(bars.length > MANY_MOVES ? "quiet crowded" : "quiet", clear);
  }
}

// A note keeps clear of what is on its cell: the piece, a button's words, or a pit's count.
function spotOn(cell, { width, height }, isReachedFromBelow = false) {
  const { x, y } = topOf(cell, 1);
  if (cell.shape === "pit" && cell.width > cell.height) return { x: x + cell.width / 2 - width, y };
  if (cell.shape === "pit") return { x, y: y - cell.height / 2 + height / 2 };
  const isBar = cell.shape === "button" && cell.icon && cell.width !== cell.height;
  if (isBar) return cell.width > cell.height ? { x: x + width, y } : { x, y: y + height };
  if (cell.shape === "button" && cell.height < 0.7) return { x: x - cell.width / 2 - width / 2, y };
  if (cell.shape === "button") return { x, y: y + cell.height / 2 + height / 5 };
  // A thin bar through a point would look like a gap in the board's line.
  if (!cell.piece && cell.shape === "point" && height < 0.2) return { x, y: y + 0.16 };
  if (!cell.piece || cell.shape === "stack") return { x, y };
  const aside = Math.max(0.44 * cell.height - height / 3, 0);
  return { x, y: isReachedFromBelow ? y - aside : y + aside };
}

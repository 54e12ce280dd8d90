// The pieces on their cells, and the dice.

import { STACK_HEIGHT } from "./board_layout.js";
import { dieShape, figureOf, pieceShape } from "./board_pieces.js";
import { circle, group, lettering, outlineOf, placedAt } from "./board_shapes.js";

const DICE_GAP = 1.1;

export function pieceOn(cell, piece, style, bottom) {
  const shape = () => pieceShape(piece, style, piece.owner !== bottom);
  if (cell.shape === "edge") return null; // A line of the board shows it.
  if (cell.shape === "stack") return stackOf(cell, piece, shape);
  const scale = cell.shape === "area" ? cell.height : Math.min(cell.width, cell.height);
  if (figureOf(piece, style).form === "seeds") return heapOf(cell, piece, shape());
  const painted = placedAt(cell, scale, shape());
  if (cell.shape === "panel") return group("", outlineOf("veil", cell, style), painted);
  const isCounted = piece.number > 1 && figureOf(piece, style).form !== "number";
  return isCounted
    ? group("", painted, counter(piece.number, { x: cell.x + 0.3, y: cell.y - 0.33 }))
    : painted;
}

// Where a cell's top piece is, or with `extra` where the next one would be.
export function topOf(cell, extra = 0) {
  if (cell.shape !== "stack") return cell;
  const level = Math.min(Math.max((cell.piece?.number ?? 0) + extra, 1), STACK_HEIGHT) - 1;
  return { x: cell.x, y: cell.base + cell.growth * level * 0.95, width: 1, height: 1 };
}

// `justUsed` is the face that a half-made move has played.
export function diceOf({ dice, used_dice }, place, justUsed) {
  const spot = (index) => ({ x: place.x + (index - (dice.length - 1) / 2) * DICE_GAP, y: place.y });
  const isUsed = (index) => index < used_dice || index === dice.indexOf(justUsed, used_dice);
  return dice.map((face, index) => group(isUsed(index) ? "used" : "", placedAt(spot(index), 1, dieShape(face))));
}

function stackOf(cell, piece, shape) {
  const level = (_, index) => placedAt(topOf({ ...cell, piece: null }, index + 1), 1.05, shape());
  const shown = Array.from({ length: Math.min(piece.number, STACK_HEIGHT) }, level);
  return group("", shown, piece.number > STACK_HEIGHT && counter(piece.number, topOf(cell), 1.8));
}

function heapOf(pit, piece, seeds) {
  const above = (share) => ({ x: pit.x, y: pit.y + share });
  const count = lettering("count", piece.mark, 0.3, above(pit.height / 2 - 0.24));
  return group("", placedAt(above(-0.16), 1, seeds), count);
}

function counter(number, place, scale = 1) {
  return placedAt(
    place,
    scale,
    circle("counter", 0.17),
    lettering("counter-label", String(number), 0.24),
  );
}

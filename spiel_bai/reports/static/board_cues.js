// The marks that tell a player what was last played, what is picked, and what can be picked.

import { grown } from "./board_layout.js";
import { figureOf } from "./board_pieces.js";
import { topOf } from "./board_position.js";
import { circle, outlineOf, path } from "./board_shapes.js";

const PLAIN_FORMS = ["stone", "stud"];

// A cell of the last move is tinted under its piece, where enough of it shows.
export function isTinted(cell, style) {
  return (
    ["area", "pit"].includes(cell.shape) || (cell.shape === "square" && style.pattern !== "holes")
  );
}

export function lastMoveMark(cell, style) {
  if (isTinted(cell, style))
    return outlineOf("last-move wash", cell.shape === "area" ? grown(cell, -0.04) : cell, style);
  if (cell.shape === "edge") return circle("last-move spot", 0.055, cell);
  const isNumbered = style.colours.length > 2;
  const isPlain = !cell.piece || (PLAIN_FORMS.includes(figureOf(cell.piece, style).form) && !isNumbered);
  const isDotted = isPlain && cell.shape !== "button" && !(cell.piece?.number > 5);
  if (isDotted) return circle("last-move spot", 0.13, topOf(cell));
  return halo("last-move", cell.shape === "button" ? grown(cell, 0.07) : cell, style);
}

export function halo(className, cell, style) {
  if (cell.shape === "stack") return circle(`halo ${className}`, 0.49, topOf(cell));
  return outlineOf(`halo ${className}`, grown(cell, -0.025), style);
}

// `isArriving` says that a piece is picked, and that this is a place for it.
export function hint(cell, style, { isArriving, radius }) {
  if (cell.shape === "stack" && isArriving) return circle("hint spot", 0.26, topOf(cell, 1));
  if (cell.shape === "area") return [];
  if (cell.shape === "edge")
    return style.pattern === "dots" ? outlineOf("hint groove", grown(cell, -0.035), style) : [];
  const isEmpty = !cell.piece && ["", "star", "flag"].includes(cell.icon);
  if (isEmpty && ["square", "point", "hexagon"].includes(cell.shape))
    return circle("hint spot", radius, cell);
  if (cell.shape === "square" && isTinted(cell, style)) return corners(cell, isArriving);
  return halo("hint", cell, style);
}

// A piece that can be taken has all four corners of its square marked, and one that can move has one.
function corners({ x, y }, isTaken) {
  const signs = isTaken
    ? [
        [-1, -1],
        [1, -1],
        [1, 1],
        [-1, 1],
      ]
    : [[-1, -1]];
  const corner = ([right, down]) =>
    `M${x + right / 2} ${y + down / 2}h${-0.26 * right}l${0.26 * right} ${-0.26 * down}z`;
  return path("hint corners", signs.map(corner).join(""));
}

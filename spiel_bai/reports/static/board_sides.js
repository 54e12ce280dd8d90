// The bars above and below the board, each of which tells of one player.

import { pieceShape, pieceWords } from "./board_pieces.js";
import { html, svg } from "./dom.js";

const MOST_BESIDE_NAME = 7;

// Half of the seats are below the board, from `bottom` on, and the rest are above it.
export function sideBars(frame, names, bottom) {
  const count = frame.sides.length;
  const seats = frame.sides.map((_, index) => (bottom + index) % count);
  const row = (players, isFar) => {
    const bars = players.map((player) => sideBar(frame, player, names?.[player], isFar));
    return count > 2 ? [html("div", { class: "board-seats" }, bars)] : bars;
  };
  const half = Math.ceil(count / 2);
  return { near: row(seats.slice(0, half), false), far: row(seats.slice(half), true) };
}

function sideBar(frame, player, name, isFar) {
  const { board } = frame;
  const side = board?.sides[player];
  const isMover = frame.mover === player;
  const goal = side?.goal && html("span", { class: "board-goal" }, side.goal);
  const about = [name && frame.sides[player], name && goal && " · ", goal];
  const hand = board?.style.hand_size > MOST_BESIDE_NAME ? "board-hand wide" : "board-hand";
  return html(
    "div",
    {
      class: `board-side ${isFar ? "far" : "near"} ${isMover ? "mover" : ""}`,
      "data-player": player,
    },
    side && miniature(emblemOf(board, player)),
    html(
      "div",
      { class: "board-player" },
      html("b", {}, name || frame.sides[player]),
      isMover && html("span", { class: "board-turn" }, "to move"),
      html("small", { title: side?.goal }, about),
    ),
    side &&
      html(
        "div",
        { class: hand },
        side.hand.map((piece) => heldPiece(piece, board, isMover)),
      ),
    Number.isFinite(side?.score) &&
      html("span", { class: "board-score", title: "Score" }, side.score),
  );
}

// A side with no piece of its own, such as one that sows seeds, has a stone of its colour.
function emblemOf({ sides, style }, owner) {
  const [piece] = sides[owner].pieces;
  return piece
    ? pieceShape(piece, style)
    : pieceShape({ mark: "", owner }, { ...style, form: "stone" });
}

function miniature(shape) {
  return svg("svg", { viewBox: "-.55 -.55 1.1 1.1", "aria-hidden": "true" }, shape);
}

// Only the mover's pieces in hand are cells, because the two hands may have the same marks.
function heldPiece(piece, board, isMover) {
  const label = `${pieceWords(piece, board)}, in hand`;
  const role = isMover ? { role: "button", "data-cell": `hand ${piece.mark}` } : { role: "img" };
  return html(
    "span",
    { class: "board-held", title: label, "aria-label": label, ...role },
    miniature(pieceShape(piece, board.style)),
    piece.number > 1 && html("small", {}, piece.number),
  );
}

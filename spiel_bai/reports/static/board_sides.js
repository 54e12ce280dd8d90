// The bar above or below the board that tells of one player.

import { pieceShape, pieceWords } from "./board_pieces.js";
import { html, svg } from "./dom.js";

export function sideBar(frame, player, name, isFar) {
  const { board } = frame;
  const side = board?.sides[player];
  const isMover = frame.mover === player;
  const about = [name && frame.sides[player], side?.goal].filter(Boolean).join(" · ");
  return html(
    "div",
    { class: `board-side ${isFar ? "far" : "near"} ${isMover ? "mover" : ""}`, "data-player": player },
    html(
      "div",
      { class: "board-player" },
      side && miniature(side.pieces[0] ? pieceShape(side.pieces[0], board.look) : plainStone(board, player)),
      html("span", { class: "board-name" }, html("b", {}, name || frame.sides[player]), html("small", { title: about }, about)),
      html("span", { class: "board-turn" }, "to move"),
      Number.isFinite(side?.score) && html("span", { class: "board-score", title: "Score" }, side.score),
    ),
    board?.look.has_hands && html("div", { class: "board-hand" }, side.hand.map((piece) => heldPiece(piece, board, isMover))),
  );
}

function plainStone(board, owner) {
  return pieceShape({ mark: "", owner }, { ...board.look, form: "stone" });
}

function miniature(shape) {
  return svg("svg", { viewBox: "-.55 -.55 1.1 1.1", "aria-hidden": "true" }, shape);
}

// Only the mover's are cells, because the two hands may have the same marks.
function heldPiece(piece, board, isMover) {
  const label = `${pieceWords(piece, board)}, in hand`;
  const role = isMover ? { role: "button", "data-cell": `hand ${piece.mark}` } : { role: "img" };
  return html(
    "span",
    { class: "board-held", title: label, "aria-label": label, ...role },
    miniature(pieceShape(piece, board.look)),
    piece.number > 1 && html("small", {}, piece.number),
  );
}

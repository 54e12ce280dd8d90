// The picture of one position, in layers, so that a pick or a hover redraws little of it.

import { Layout, grown } from "./board_layout.js";
import { pieceWords } from "./board_pieces.js";
import { afterSteps, diceOf, pieceOn, topOf } from "./board_position.js";
import { arrow, circle, group, outlineOf, rectangle } from "./board_shapes.js";
import { iconOf, surfaceOf } from "./board_surface.js";
import { svg } from "./dom.js";

// These lie over other cells, and take clicks only while they can be picked.
const OVERLAYS = ["panel", "area", "edge"];
const EDGE_REACH = 0.44;

export class Drawing {
  #frame;
  #bottom;
  #look;
  #cells;
  #layers = Object.fromEntries(
    ["picks", "pieces", "hints", "preview", "notes", "pointer"].map((name) => [name, group(name)]),
  );

  constructor(frame, bottom) {
    const { board } = frame;
    this.#frame = frame;
    this.#bottom = bottom;
    this.#look = board.look;
    this.layout = new Layout(board, bottom);
    this.notes = this.#layers.notes;
    this.#drawPieces(this.layout.cells);
    const { x, y, width, height } = this.layout.box;
    const cells = [...this.layout.cells.values()];
    const marked = this.#named(frame.marked);
    const { picks, pieces, hints, preview, notes, pointer } = this.#layers;
    this.element = svg(
      "svg",
      {
        class: `board-drawing ${board.look.surface} ${board.look.pattern}`,
        viewBox: `${x - width / 2} ${y - height / 2} ${width} ${height}`,
        style: { "--aspect": width / height },
        role: "group",
        "aria-label": ["Board", ...board.dice.map((face) => `die showing ${face}`)].join(", "),
      },
      svg(
        "g",
        { class: "scenery", "aria-hidden": "true" },
        surfaceOf(board, this.layout),
        cells.filter((cell) => cell.icon).map(iconOf),
        marked.filter(isWashed).map((cell) => outlineOf("last-move wash", cell, this.#look)),
        [picks, pieces],
        marked.filter((cell) => !isWashed(cell)).map((cell) => this.#halo("last-move", cell)),
        this.layout.dice && diceOf(board.dice, this.layout.dice),
        [hints, preview, notes, pointer],
      ),
      cells.filter((cell) => !OVERLAYS.includes(cell.shape)).map((cell) => this.#control(cell)),
      cells.filter((cell) => OVERLAYS.includes(cell.shape)).map((cell) => this.#control(cell)),
    );
  }

  showChoices(picks, targets) {
    const isStepped = this.#look.gesture === "steps";
    if (isStepped) this.#drawPieces(afterSteps(this.layout.cells, picks));
    const lifted = isStepped ? picks.slice(picks.length - (picks.length % 2)) : picks;
    const isArriving = lifted.length > 0 && this.#look.gesture !== "set";
    const picked = this.#named(lifted);
    // Where nearly every cell is legal, hints would only clutter the board.
    const empty = [...this.#cells.values()].filter((cell) => !cell.piece && cell.shape !== "button");
    const isOpen = !isArriving && targets.size > 0.8 * empty.length && targets.size > 12;
    const hinted = this.#named([...targets]).filter((cell) => !isOpen || cell.piece || cell.shape === "button");
    this.#layers.picks.replaceChildren(...picked.map((cell) => outlineOf("pick", cell, this.#look)));
    this.#layers.hints.replaceChildren(
      ...(isStepped ? this.arrows("step", picks, 0.12) : []),
      ...picked.map((cell) => (cell.piece ? this.#halo("lifted", cell) : this.#ghost(cell, "placed"))),
      ...hinted.flatMap((cell) => this.#hint(cell, isArriving)),
    );
    this.preview(null);
  }

  // Shows what a click would do.
  preview(move) {
    this.#layers.preview.replaceChildren(...(move ? this.#outcome(move) : []));
  }

  pointOut(move) {
    const cells = move ? [...this.#named(move.cells), ...this.landings(move)] : [];
    this.#layers.pointer.replaceChildren(
      ...cells.map((cell) => outlineOf("pointed", cell, this.#look)),
      ...this.arrows("pointed-arrow", move?.cells ?? [], 0.16),
    );
  }

  // The cells that a move of one click fills or empties.
  landings(move) {
    return move.cells.length === 1 ? this.#named(move.lands ?? move.cells) : [];
  }

  // From cell to cell of a move, if it takes a piece from one to the other.
  arrows(className, names, width) {
    if (this.#look.gesture === "set") return [];
    const cells = names.map((name) => this.layout.cells.get(name));
    const stride = this.#look.gesture === "steps" ? 2 : 1;
    const arrows = [];
    for (let index = 0; index + 1 < cells.length; index += stride) {
      const [from, to] = [cells[index], cells[index + 1]];
      if (from && to.shape !== "button") arrows.push(arrow(className, topOf(from), topOf(to, 1), width));
    }
    return arrows;
  }

  #named(names) {
    return names.map((name) => this.#cells.get(name)).filter(Boolean);
  }

  #drawPieces(cells) {
    this.#cells = cells;
    const filled = [...cells.values()].filter((cell) => cell.piece);
    const shapes = filled.map((cell) => pieceOn(cell, cell.piece, this.#look, this.#bottom));
    this.#layers.pieces.replaceChildren(...shapes.filter(Boolean));
  }

  #outcome(move) {
    return this.landings(move).map((cell) => {
      const isPlaced = !cell.piece && ["square", "point", "hexagon"].includes(cell.shape);
      return isPlaced ? this.#ghost(cell, "ghost") : outlineOf("touched", cell, this.#look);
    });
  }

  #ghost(cell, className) {
    const { board, mover } = this.#frame;
    const piece = board.sides[mover].pieces[0];
    return group(className, piece && cell.shape !== "pit" && pieceOn(cell, piece, this.#look, this.#bottom));
  }

  #hint(cell, isArriving) {
    if (cell.shape === "stack" && isArriving) return circle("hint spot", 0.24, topOf(cell, 1));
    if (cell.shape === "area" || cell.shape === "edge") return [];
    if (cell.piece || cell.icon || ["button", "pit", "panel"].includes(cell.shape)) {
      return this.#halo(isArriving || cell.shape === "button" ? "hint strong" : "hint", cell);
    }
    return circle("hint spot", 0.14, cell);
  }

  #halo(className, cell) {
    if (cell.shape === "stack") return circle(`halo ${className}`, 0.49, topOf(cell));
    return outlineOf(`halo ${className}`, cell.shape === "square" ? grown(cell, -0.035) : cell, this.#look);
  }

  #control(cell) {
    const { board, marked } = this.#frame;
    const content = cell.piece ? pieceWords(cell.piece, board) : cell.shape === "button" ? cell.blank : "empty";
    const words = new Set([cell.name, content, marked.includes(cell.name) && "last move"]);
    const label = [...words].filter(Boolean).join(", ");
    const kind = OVERLAYS.includes(cell.shape) && !cell.piece ? "cell overlay" : "cell";
    return svg(
      "g",
      { class: `${kind} on-${cell.shape}`, "data-cell": cell.name, role: "button", "aria-label": label },
      svg("title", {}, label),
      cell.shape === "edge" ? rectangle("reach", reachOf(cell), 0.1) : outlineOf("reach", cell, this.#look),
    );
  }
}

function isWashed(cell) {
  return ["square", "area", "button", "pit"].includes(cell.shape);
}

// An edge is too thin to hit, so it takes clicks from beside it.
function reachOf(edge) {
  const isAcross = edge.width > edge.height;
  return { ...edge, width: isAcross ? 0.7 : EDGE_REACH, height: isAcross ? EDGE_REACH : 0.7 };
}

// The picture of one position, in layers, so that a pick or a hover repaints little of it.

import { controlsOf, isOverlay } from "./board_controls.js";
import { halo, hint, isTinted, lastMoveMark } from "./board_cues.js";
import { Layout } from "./board_layout.js";
import { diceOf, pieceOn, topOf } from "./board_position.js";
import { arrow, group, lettering, outlineOf, rectangle } from "./board_shapes.js";
import { iconOf, surfaceOf } from "./board_surface.js";
import { svg } from "./dom.js";

const SLIDE_MILLISECONDS = 180;

export class Picture {
  #frame;
  #bottom;
  #cells;
  #shapes;
  #layers = Object.fromEntries(
    ["picks", "pieces", "dice", "hints", "preview", "notes", "pointer"].map((name) => [name, group(name)]),
  );

  constructor(frame, bottom, slides) {
    const { board } = frame;
    this.#frame = frame;
    this.#bottom = bottom;
    this.style = board.style;
    this.layout = new Layout(board, bottom);
    this.notes = this.#layers.notes;
    this.#renderPieces(this.layout.cells);
    if (slides && !matchMedia("(prefers-reduced-motion)").matches) this.#animate();
    const { x, y, width, height } = this.layout.box;
    this.aspect = width / height;
    const cells = [...this.layout.cells.values()];
    const marked = this.#named([...frame.marked, frame.origin]);
    const marks = (isUnder) =>
      marked
        .filter((cell) => isTinted(cell, board.style) === isUnder)
        .map((cell) => lastMoveMark(cell, board.style));
    const { picks, pieces, dice, hints, preview, notes, pointer } = this.#layers;
    this.element = svg(
      "svg",
      {
        class: `board-picture ${board.style.surface} ${board.style.pattern}`,
        viewBox: `${x - width / 2} ${y - height / 2} ${width} ${height}`,
        role: "group",
        "aria-label": ["Board", ...board.dice.map((face) => `die showing ${face}`)].join(", "),
      },
      svg(
        "g",
        { class: "scenery", "aria-hidden": "true" },
        surfaceOf(board, this.layout),
        cells.filter((cell) => cell.icon).map((cell) => iconOf(cell, this.layout.isTurned)),
        marks(true),
        [picks, pieces],
        marks(false),
        this.#named(board.fresh).map((cell) => halo("fresh", cell, board.style)),
        this.#named(frame.winning).map((cell) => halo("winning", cell, board.style)),
        [dice, hints, preview, notes, pointer],
      ),
      controlsOf(frame, cells),
    );
  }

  // `choices` has each cell that can be picked, with the move that it would complete.
  showChoices(picks, choices, halfway) {
    const style = this.style;
    const isStepped = style.gesture === "steps";
    if (isStepped) this.#renderPieces(this.layout.cellsWith(halfway?.cells ?? []));
    if (this.layout.dice) this.#layers.dice.replaceChildren(...diceOf(this.#frame.board, this.layout.dice, halfway?.die));
    const picked = this.#named(isStepped ? picks.slice(picks.length - (picks.length % 2)) : picks);
    this.#layers.picks.replaceChildren(...picked.map((cell) => outlineOf("pick", cell, style)));
    this.#layers.hints.replaceChildren(
      ...(isStepped ? this.#arrows("step", picks, 0.12) : []),
      this.#hints(choices, picked.length > 0 && style.gesture !== "set"),
      ...picked.map((cell) => (cell.piece ? this.#lifted(cell) : this.#ghost(cell, "placed", picked[0].piece))),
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
      ...cells.map((cell) => outlineOf("pointed", cell, this.style)),
      ...this.#arrows("pointed-arrow", move?.cells ?? [], 0.16),
    );
  }

  // The cells that a move of one click fills or empties.
  landings(move) {
    return move.cells.length === 1 ? this.#named(move.lands ?? move.cells) : [];
  }

  // The stretches, each `from` one place `to` another, over which these cells take a piece.
  legs(names) {
    if (this.style.gesture === "set") return [];
    const cells = names.map((name) => this.layout.cells.get(name));
    const stride = this.style.gesture === "steps" ? 2 : 1;
    const legs = [];
    for (let index = 0; index + 1 < cells.length; index += stride) {
      const [from, to] = [cells[index], cells[index + 1]];
      if (from && to.shape !== "button") legs.push({ from: topOf(from), to: topOf(to, 1) });
    }
    return legs;
  }

  #arrows(className, names, width) {
    return this.legs(names).map(({ from, to }) => arrow(className, from, to, width));
  }

  #named(names) {
    return names.map((name) => this.#cells.get(name)).filter(Boolean);
  }

  #renderPieces(cells) {
    this.#cells = cells;
    const filled = [...cells.values()].filter((cell) => cell.piece);
    filled.sort((first, second) => isOverlay(first) - isOverlay(second));
    const shapeOn = (cell) => group("", pieceOn(cell, cell.piece, this.style, this.#bottom));
    this.#shapes = new Map(filled.map((cell) => [cell.name, shapeOn(cell)]));
    this.#layers.pieces.replaceChildren(...this.#shapes.values());
  }

  #outcome(move) {
    return this.landings(move).map((cell) => {
      const isPlaced = !cell.piece && ["square", "point", "hexagon"].includes(cell.shape);
      return isPlaced ? this.#ghost(cell, "ghost") : outlineOf("touched", cell, this.style);
    });
  }

  #ghost(cell, className, lifted = null) {
    const { board, mover } = this.#frame;
    const piece = lifted ?? board.sides[mover].pieces[0];
    return group(
      className,
      piece && cell.shape !== "pit" && pieceOn(cell, piece, this.style, this.#bottom),
    );
  }

  #lifted(cell) {
    if (this.style.gesture !== "set") return halo("lifted", cell, this.style);
    const tag = {
      x: cell.x,
      y: cell.y + cell.height / 2,
      width: 0.8 * cell.width,
      height: 0.3 * cell.width,
    };
    return group("tag", rectangle("", tag, 0.1), lettering("", "held", 0.8 * tag.height, tag));
  }

  // Where nearly every cell is legal, the hints are faint, or they would hide the position.
  #hints(choices, isArriving) {
    const cells = this.#named([...choices.keys()]).map((cell) => {
      const move = choices.get(cell.name);
      return cell.shape === "area" && !cell.piece && move ? this.landings(move)[0] : cell;
    });
    const vacant = [...this.#cells.values()].filter((cell) => !cell.piece && !isOverlay(cell));
    const isOpen =
      !isArriving && cells.filter((cell) => vacant.includes(cell)).length > 0.6 * vacant.length;
    const radius = Math.min(isOpen ? 0.09 : 0.15, this.layout.type / 2);
    return group(
      isOpen ? "open" : "",
      cells.flatMap((cell) => hint(cell, this.style, { isArriving, radius })),
    );
  }

  #animate() {
    const timing = { duration: SLIDE_MILLISECONDS, easing: "ease-out" };
    for (const [from, to] of this.#frame.slides) {
      const [start, end] = this.#named([from, to]);
      const shape = this.#shapes.get(to);
      this.#layers.pieces.append(shape);
      shape.animate({ translate: [`${start.x - end.x}px ${start.y - end.y}px`, "0 0"] }, timing);
    }
    for (const name of this.#frame.board.fresh) this.#shapes.get(name).animate({ opacity: [0, 0, 1] }, timing);
  }
}

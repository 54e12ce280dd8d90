// Where the parts of a board are in its picture. Lengths are in cells, as in games/spec/board.py.

export const STACK_HEIGHT = 5;
const HEXAGON_ROW = Math.sqrt(3) / 2;
const DICE_WIDTH = 1;

export class Layout {
  #sign;
  #rowHeight;

  constructor(board, bottom) {
    this.hasHexagons = board.cells.some((cell) => cell.shape === "hexagon");
    this.isTurned = board.bottom !== null && board.bottom !== bottom;
    this.#sign = this.isTurned ? -1 : 1;
    this.#rowHeight = this.hasHexagons ? HEXAGON_ROW : 1;
    this.cells = new Map(board.cells.map((cell) => [cell.name, this.#placed(cell)]));
    const ends = ({ start, end }) =>
      [start, end].map((place) => around(this.point(place), board.style.band_width));
    this.field = boundsOf([...this.cells.values(), ...board.bands.flatMap(ends)]);
    // Type is sized by the whole board, so that it can be read however many cells there are.
    const span = Math.max(this.field.width, this.field.height, board.style.window?.[0] ?? 0);
    this.type = Math.min(span / 27, 0.12 + span / 48);
    this.captions = board.captions.map((caption) => this.#caption(caption));
    this.dice = board.style.dice_place && this.point(board.style.dice_place);
    this.box = this.#box(board.style.window);
  }

  // The cells, with these in place of those that have their names.
  cellsWith(changed) {
    return new Map([...this.cells, ...changed.map((cell) => [cell.name, this.#placed(cell)])]);
  }

  point([x, y]) {
    return { x: this.#sign * x, y: this.#sign * y * this.#rowHeight };
  }

  // A stack's `x` and `y` are its middle too. It grows from `base`, down if `growth` is 1.
  #placed(cell) {
    const [width, height] = cell.size;
    const placed = { ...cell, ...this.point(cell.place), width, height };
    if (!cell.shape.startsWith("stack")) return placed;
    const growth = this.#sign * (cell.shape === "stack_down" ? 1 : -1);
    const y = placed.y + (growth * (STACK_HEIGHT - 1)) / 2;
    return { ...placed, shape: "stack", base: placed.y, growth, y, height: STACK_HEIGHT };
  }

  // The terminal puts coordinates a whole cell from the board. The picture puts them on its rim.
  #caption({ text, place, align }) {
    const { x, y } = this.point(place);
    if (this.hasHexagons) return { text, align, x, y };
    const rim = grown(this.field, this.type * 0.95);
    return {
      text,
      align,
      x: clamp(x, rim.x - rim.width / 2, rim.x + rim.width / 2),
      y: clamp(y, rim.y - rim.height / 2, rim.y + rim.height / 2),
    };
  }

  #box(window) {
    const parts = [grown(this.field, this.type * (this.hasHexagons ? 1 : 1.9))];
    parts.push(...this.captions.map((caption) => around(caption, this.type * 1.9)));
    if (this.dice) parts.push(around(this.dice, DICE_WIDTH + 2 * this.type));
    const box = boundsOf(parts);
    if (!window) return box;
    const scale = Math.max(1, box.width / window[0], box.height / window[1]);
    return { ...box, width: window[0] * scale, height: window[1] * scale };
  }
}

// A box is its middle, `x` and `y`, with its `width` and `height`.
export function boundsOf(boxes) {
  if (!boxes.length) return { x: 0, y: 0, width: 1, height: 1 };
  const left = Math.min(...boxes.map((box) => box.x - box.width / 2));
  const right = Math.max(...boxes.map((box) => box.x + box.width / 2));
  const top = Math.min(...boxes.map((box) => box.y - box.height / 2));
  const bottom = Math.max(...boxes.map((box) => box.y + box.height / 2));
  return {
    x: (left + right) / 2,
    y: (top + bottom) / 2,
    width: right - left,
    height: bottom - top,
  };
}

function around(point, size) {
  return { ...point, width: size, height: size };
}

export function grown(box, margin) {
  return { ...box, width: box.width + 2 * margin, height: box.height + 2 * margin };
}

export function overlap(first, second) {
  const across = Math.abs(first.x - second.x) < (first.width + second.width) / 2;
  return across && Math.abs(first.y - second.y) < (first.height + second.height) / 2;
}

export function clamp(value, least, most) {
  return Math.min(Math.max(value, least), most);
}

// Which move a run of picked cells means. `pick` returns the move once it is the only one left.

export function pickingFor(moves, style) {
  const distinct = style?.has_synonyms ? withoutSynonyms(moves) : moves;
  return new ({ set: SetPicking, steps: StepPicking }[style?.gesture] ?? PathPicking)(distinct);
}

function withoutSynonyms(moves) {
  const byCells = new Map(moves.toReversed().map((move) => [JSON.stringify(move.cells), move]));
  return [...byCells.values()];
}

class Picking {
  picks = [];

  constructor(moves) {
    this.moves = moves;
  }

  cancel() {
    this.picks = [];
  }

  // Picks these cells in turn. Returns the move, if they make one.
  resume(picks) {
    return picks.reduce((_, name) => this.pick(name), null);
  }

  // What the board shows while a move is half made, if that is more than its picks.
  halfway() {
    return null;
  }

  // By the name of each cell that can be picked, the move that it would make, or null.
  choices() {
    return new Map([...this.targets()].map((name) => [name, this.completedBy(name)]));
  }

  // The moves that only a button can make.
  offers() {
    return this.moves.filter((move) => !move.cells.length);
  }
}

// A move's cells are picked in order.
class PathPicking extends Picking {
  allows(move, picks = this.picks) {
    return picks.every((name, index) => move.cells[index] === name);
  }

  targets(picks = this.picks) {
    const next = this.#after(picks).map((move) => move.cells[picks.length]);
    return new Set(next.filter((name) => name !== undefined));
  }

  offers() {
    return this.#after(this.picks).filter((move) => move.cells.length === this.picks.length);
  }

  completedBy(name, picks = this.picks) {
    const [move, ...others] = this.#after([...picks, name]);
    return move?.cells.length === picks.length + 1 && !others.length ? move : null;
  }

  pick(name) {
    const move = this.completedBy(name);
    this.picks = this.targets().has(name) ? [...this.picks, name] : this.#revised(name);
    return move;
  }

  // A cell that does not go on from the picks takes one of them back, or takes its place. That
  // never makes a move, since a click beside the targets is more often meant to cancel.
  #revised(name) {
    for (let length = this.picks.length - 1; length >= 0; length--) {
      const kept = this.picks.slice(0, length);
      if (this.picks[length] === name) return kept;
      if (this.targets(kept).has(name) && !this.completedBy(name, kept)) return [...kept, name];
    }
    return [];
  }

  #after(picks) {
    return this.moves.filter((move) => this.allows(move, picks));
  }
}

// Each pair of cells moves one piece. A piece can also be put straight where several steps take it.
class StepPicking extends PathPicking {
  halfway() {
    return this.picks.length < 2 ? null : this.moves.find((move) => this.allows(move))?.halfway;
  }

  targets(picks = this.picks) {
    return new Set([...super.targets(picks), ...this.#leaps(picks).keys()]);
  }

  completedBy(name, picks = this.picks) {
    return super.targets(picks).has(name) ? super.completedBy(name, picks) : (this.#leaps(picks).get(name) ?? null);
  }

  // By where the lifted piece would end, the move. Its `nextPicks` go on into the turn's next action.
  // Of two ways, one that hits nothing is taken. If each hits another piece, the player must choose.
  #leaps(picks) {
    if (picks.length % 2 === 0) return new Map();
    const isOnePiece = ({ cells }) => cells.length === 4 && (picks.length === 3 || cells[1] === cells[2]);
    const moves = this.moves.filter((move) => this.allows(move, picks) && isOnePiece(move));
    const ways = moves.flatMap((move) => [[], ...move.onward].map((nextPicks) => ({ ...move, nextPicks })));
    const hits = (move) => picks.length === 1 && move.halfway.cells.length > 2;
    const leaps = new Map();
    for (const [end, all] of Map.groupBy(ways, (way) => [...way.cells, ...way.nextPicks].at(-1))) {
      const way = all.find((each) => !hits(each)) ?? (all.every(({ action }) => action === all[0].action) && all[0]);
      if (way) leaps.set(end, way);
    }
    return leaps;
  }
}

// Cells are switched on and off in any order, and a move's last cell confirms them.
class SetPicking extends Picking {
  allows() {
    return true;
  }

  targets() {
    const names = new Set(this.moves.flatMap((move) => move.cells));
    return new Set([...names].filter((name) => this.#isSwitch(name) || this.completedBy(name)));
  }

  completedBy(name) {
    const confirmed = this.moves.filter((move) => move.cells.at(-1) === name);
    if (confirmed.length === 1 && confirmed[0].cells.length === 1) return confirmed[0];
    const isPicked = ({ cells }) =>
      cells.length === this.picks.length + 1 && this.picks.every((pick) => cells.includes(pick));
    return confirmed.find(isPicked) ?? null;
  }

  pick(name) {
    if (this.picks.includes(name)) this.picks = this.picks.filter((pick) => pick !== name);
    else if (this.#isSwitch(name)) this.picks = [...this.picks, name];
    return this.completedBy(name);
  }

  #isSwitch(name) {
    return this.moves.some((move) => move.cells.slice(0, -1).includes(name));
  }
}

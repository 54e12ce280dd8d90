// Finds where the last move's piece came from, by comparing a frame with the one before.

export class LastStep {
  #pieces = new Map();
  #step = null;

  // Returns the names `from` and `to`, and whether the step `isNew`, or null if there was none.
  follow({ board, marked }) {
    const before = this.#pieces;
    const after = new Map(board.cells.map((cell) => [cell.name, cell.piece]));
    const to = marked.at(-1);
    const from = originOf(to, before, after);
    const stillHolds = this.#step?.to === to && after.get(this.#step?.from) === null;
    this.#pieces = after;
    this.#step = from
      ? { from, to, isNew: true }
      : stillHolds
        ? { ...this.#step, isNew: false }
        : null;
    return this.#step;
  }
}

function originOf(to, before, after) {
  const piece = after.get(to);
  if (!piece || piece.number > 1 || before.get(to)?.owner === piece.owner) return null;
  const left = [...before].filter(
    ([name, old]) => old?.owner === piece.owner && after.get(name) === null,
  );
  const likely = left.length > 1 ? left.filter(([, old]) => old.mark === piece.mark) : left;
  return likely.length === 1 ? likely[0][0] : null;
}

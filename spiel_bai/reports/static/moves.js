// A game's move list, with buttons to step through it. Its entries come from move_entries.py.

import { html } from "./dom.js";

export const STEPS = { ArrowLeft: -1, ArrowRight: 1 };

export class MoveList {
  #turns = [];
  #rows = []; // Each is {key, turns, element}.
  #onSelect;
  #heading = html("li", { class: "sides", "aria-hidden": "true" });
  #list = html("ol", { class: "turns", "aria-label": "Moves" });
  #comment = html("p", { class: "note comment" });
  #buttons = [
    ["«", "First position", -Infinity],
    ["‹", "Previous move", -1],
    ["›", "Next move", 1],
    ["»", "Last position", Infinity],
  ].map(([sign, label, turns]) =>
    html("button", { type: "button", "aria-label": label, title: label, onclick: () => this.step(turns) }, sign),
  );

  // `onSelect` is given a function, from {turns, ply} to the ply that is wanted. The game may have
  // gone on by the time that it is called.
  constructor(element, { onSelect }) {
    this.#onSelect = onSelect;
    element.append(html("div", { class: "stepper" }, this.#buttons), this.#comment, this.#list);
    document.addEventListener("keydown", (event) => {
      const isTaken = event.defaultPrevented || event.altKey || event.metaKey || event.ctrlKey;
      const isTyping = event.target.closest("input, select, dialog");
      if (event.key in STEPS && !isTaken && !isTyping && element.offsetParent) this.step(STEPS[event.key]);
    });
  }

  // `start` is where the list begins, with any comment on that position. The last dice are `mover`'s.
  show(turns, ply, sides, start = { ply: 0 }, mover = null) {
    const hadFocus = this.#list.contains(document.activeElement);
    if (turns !== this.#turns) this.#showRounds(turns, sides, mover);
    this.#turns = turns;
    const shown = turnsUpTo(ply, turns);
    this.#comment.textContent = (turns[shown - 1] ?? start).comment ?? "";
    this.#comment.hidden = ![start, ...turns].some((turn) => turn.comment);
    this.#buttons.forEach((button, index) => {
      button.ariaDisabled = index < 2 ? ply <= start.ply : shown === turns.length;
    });
    this.#markCurrent(this.#list.querySelectorAll("button")[shown - 1], hadFocus);
  }

  step(count) {
    this.#onSelect(({ turns, ply }) => turns[Math.min(turnsUpTo(ply, turns) + count, turns.length) - 1]?.end ?? 0);
  }

  // Rounds that are unchanged stay, since a game of 2048 has a thousand.
  #showRounds(turns, sides, mover) {
    const seats = sides.length > 2 ? seatsInTurn(turns, sides) : null;
    const rounds = seats ? roundsInColumns(turns, seats, mover) : plainRounds(turns, sides.length);
    const rows = rounds.map((cells) => ({ cells, key: cells.map(({ column }) => column).join(), turns: cells.flatMap((cell) => cell.turns) }));
    const isSame = (one, other) =>
      one.key === other?.key && one.turns.length === other.turns.length && one.turns.every((turn, at) => turn === other.turns[at]);
    let kept = 0;
    while (kept < this.#rows.length && isSame(this.#rows[kept], rows[kept])) kept++;
    for (const { element } of this.#rows.splice(kept)) element.remove();
    for (const row of rows.slice(kept)) {
      const cells = row.cells.flatMap((cell) => this.#cell(cell, sides));
      const element = html("li", {}, html("small", {}, `${this.#rows.length + 1}.`), cells);
      this.#rows.push({ ...row, element });
      this.#list.append(element);
    }
    this.#list.classList.toggle("columns", Boolean(seats));
    this.#list.style.setProperty("--seats", sides.length);
    this.#heading.replaceChildren(html("span"), ...(seats ?? []).map((seat) => html("b", { title: sides[seat] }, sides[seat])));
    seats ? this.#list.prepend(this.#heading) : this.#heading.remove();
  }

  #cell({ column, turns }, sides) {
    const buttons = turns.map(({ name, player, end }) => {
      const [kind, title] = player === null ? ["chance", "chance"] : [null, sides[player]];
      return html("button", { type: "button", class: kind, title, tabindex: -1, onclick: () => this.#onSelect(() => end) }, name);
    });
    return column === null ? buttons : html("span", { style: { "grid-column": column + 2 } }, buttons);
  }

  #markCurrent(current, takesFocus) {
    this.#list.querySelector("[aria-current]")?.removeAttribute("aria-current");
    if (!current) return;
    current.ariaCurrent = "step";
    if (takesFocus) current.focus({ preventScroll: true });
    // Not scrollIntoView, which on a phone would scroll the board out of sight.
    this.#list.scrollTop = current.offsetTop - this.#list.clientHeight / 2;
  }
}

// A round is a list of cells, {column, turns}. With one seat or two, it is one cell and no column.
// It begins with each turn of the player who moved first.
function plainRounds(turns, seatCount) {
  const opener = turns.find((turn) => turn.player !== null)?.player;
  const rounds = [];
  for (const turn of turns) {
    const last = rounds.at(-1);
    if (!last || (turn.player === opener && last.some(({ player }) => player !== null))) {
      // The dice that were rolled for this turn go with it. A lone player's chance follows the move.
      rounds.push((seatCount > 1 && last?.splice(last.findLastIndex(({ player }) => player !== null) + 1)) || []);
    }
    rounds.at(-1).push(turn);
  }
  return rounds.map((round) => [{ column: null, turns: round }]);
}

// In the order that they first moved, which in quoridor is not that of their numbers.
function seatsInTurn(turns, sides) {
  return [...new Set([...turns.map((turn) => turn.player), ...sides.keys()])].filter((seat) => seat !== null);
}

// A cell holds what one seat did before the next one's turn. In a game that begins with chance, as
// maedn does, dice go with the move after them, and otherwise, as in pig, with the one before.
function roundsInColumns(turns, seats, mover) {
  const rounds = [];
  const dice = [];
  let column = -1;
  const add = (next, added) => {
    if (next < column || !rounds.length) rounds.push([]);
    if (next !== column) rounds.at(-1).push({ column: (column = next), turns: [] });
    rounds.at(-1).at(-1).turns.push(...added);
  };
  for (const turn of turns) {
    if (turn.player !== null) add(seats.indexOf(turn.player), [...dice.splice(0), turn]);
    else if (turns[0].player === null) dice.push(turn);
    else add(column, [turn]);
  }
  if (dice.length) add(mover === null ? Math.max(column, 0) : seats.indexOf(mover), dice);
  return rounds;
}

function turnsUpTo(ply, turns) {
  return turns.filter((turn) => turn.end <= ply).length;
}

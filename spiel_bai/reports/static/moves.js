// A game's move list, with buttons to step through it. Its entries come from move_entries.py.

import { html } from "./dom.js";

export const STEPS = { ArrowLeft: -1, ArrowRight: 1 };

export class MoveList {
  #turns = [];
  #onSelect;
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

  // `start` is where the list begins, with any comment on that position.
  show(turns, ply, sides, start = { ply: 0 }) {
    const hadFocus = this.#list.contains(document.activeElement);
    if (turns !== this.#turns) this.#list.replaceChildren(...this.#items(turns, sides));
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

  // A numbered round begins with each turn of the player who moved first.
  #items(turns, sides) {
    const opener = turns.find((turn) => turn.player !== null)?.player;
    const rounds = [];
    for (const turn of turns) {
      const last = rounds.at(-1);
      if (!last || (turn.player === opener && last.some(({ player }) => player !== null))) {
        // The dice that were rolled for this turn go with it.
        rounds.push(last?.splice(last.findLastIndex(({ player }) => player !== null) + 1) ?? []);
      }
      rounds.at(-1).push(turn);
    }
    const button = ({ name, player, end }) => {
      const [kind, title] = player === null ? ["chance", "chance"] : [null, sides[player]];
      return html("button", { type: "button", class: kind, title, tabindex: -1, onclick: () => this.#onSelect(() => end) }, name);
    };
    return rounds.map((round, index) => html("li", {}, html("small", {}, `${index + 1}.`), round.map(button)));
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

function turnsUpTo(ply, turns) {
  return turns.filter((turn) => turn.end <= ply).length;
}

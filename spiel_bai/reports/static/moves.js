// A game's move list, with buttons to step through it. Its entries come from move_entries.py.

import { html } from "./dom.js";

export const STEPS = { ArrowLeft: -1, ArrowRight: 1 };

export class MoveList {
  #turns = [];
  #ply = 0;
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

  // `onSelect` is given the number of actions that lead to the position that is wanted.
  constructor(element, { onSelect }) {
    this.#onSelect = onSelect;
    element.append(html("div", { class: "stepper" }, this.#buttons), this.#comment, this.#list);
    document.addEventListener("keydown", (event) => {
      const isTaken = event.defaultPrevented || event.altKey || event.metaKey || event.ctrlKey;
      const isTyping = event.target.closest("input, select, dialog");
      if (event.key in STEPS && !isTaken && !isTyping && element.offsetParent) this.step(STEPS[event.key]);
    });
  }

  show(turns, ply, sides) {
    const hadFocus = this.#list.contains(document.activeElement);
    if (turns !== this.#turns) this.#list.replaceChildren(...this.#items(turns, sides));
    [this.#turns, this.#ply] = [turns, ply];
    const shown = this.#shownTurns();
    this.#comment.textContent = turns[shown - 1]?.comment ?? "";
    this.#comment.hidden = !turns.some((turn) => turn.comment);
    this.#buttons.forEach((button, index) => {
      button.ariaDisabled = index < 2 ? ply === 0 : shown === turns.length;
    });
    this.#markCurrent(this.#list.querySelectorAll("button")[shown - 1], hadFocus);
  }

  step(turns) {
    const wanted = Math.max(0, Math.min(this.#shownTurns() + turns, this.#turns.length));
    const ply = this.#turns[wanted - 1]?.end ?? 0;
    if (ply !== this.#ply) this.#select(ply);
  }

  #select(ply) {
    this.#ply = ply; // So that quick steps add up before the first is shown.
    this.#onSelect(ply);
  }

  #shownTurns() {
    return this.#turns.filter((turn) => turn.end <= this.#ply).length;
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
      return html("button", { type: "button", class: kind, title, tabindex: -1, onclick: () => this.#select(end) }, name);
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

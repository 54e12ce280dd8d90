// Shows a frame of reports/frames.py, and turns clicks, keys and swipes into its actions. It knows no game.

import { Annotations } from "./board_annotations.js";
import { MoveButtons } from "./board_buttons.js";
import { Picture } from "./board_picture.js";
import { RovingFocus } from "./board_keyboard.js";
import { pickingFor } from "./board_picking.js";
import { sideBars } from "./board_sides.js";
import { Steering } from "./board_steering.js";
import { html } from "./dom.js";

export class BoardView {
  #onMove;
  #onPick;
  #root;
  #stage = html("div", { class: "board-stage" });
  #status = html("p", { class: "board-status" });
  #buttons = new MoveButtons();
  #steering = new Steering(this.#stage, (action) => this.#onMove(action, []));
  #focus;
  #frame = null;
  #moves = new Map();
  #picking = null;
  #picture = null;
  #annotations = null;
  #search = { estimates: [], chosen: null };
  #playable = false;

  // `onMove` is given an action, and any cells that were picked for the turn's next one.
  constructor(element, { onMove = () => {}, onPick = () => {} } = {}) {
    [this.#onMove, this.#onPick] = [onMove, onPick];
    this.#root = html(
      "div",
      {
        class: "board-view",
        onclick: (event) => this.#press(event.target),
        onkeydown: (event) => this.#type(event),
        onpointerover: (event) => this.#preview(event.target),
        onpointerleave: () => this.#picture?.preview(null),
        onfocusin: (event) => this.#preview(event.target),
      },
      this.#stage,
      html("div", { class: "board-footer" }, this.#status, this.#buttons.element),
    );
    this.#focus = new RovingFocus(this.#root);
    element.replaceChildren(this.#root);
  }

  show(frame, { seat = null, playable = false, names = [], picks = [] } = {}) {
    const { board } = frame;
    const bottom = seat ?? board?.bottom ?? 0;
    const { far, near } = sideBars(frame, names, bottom);
    this.#playable = playable;
    this.#moves = new Map(frame.moves.map((move) => [move.action, move]));
    this.#picking = pickingFor(frame.moves, board?.style);
    this.#picture = board && new Picture(frame, bottom, follows(frame, this.#frame));
    this.#frame = frame;
    this.#annotations = board && new Annotations(this.#picture);
    this.#search = { estimates: [], chosen: null };
    this.#root.classList.toggle("text-only", !board);
    this.#root.style.setProperty("--aspect", this.#picture?.aspect ?? null);
    this.#status.textContent = board?.status ?? "";
    this.#steering.show(playable ? frame.moves : []);
    const move = this.#picking.resume(picks);
    // Not at once, since whoever shows this frame has yet to finish with it.
    if (move) setTimeout(() => this.#frame === frame && this.#onMove(move.action, []));
    this.#focus.keep(() => {
      const picture = this.#picture?.element ?? html("pre", { class: "board-text" }, frame.text);
      this.#stage.replaceChildren(...far, picture, ...near);
      this.#showChoices();
    });
  }

  annotate(estimates, chosen = null) {
    this.#search = { estimates, chosen };
    this.#buttons.annotate(estimates, chosen);
    const open = estimates
      .map((estimate) => ({ ...estimate, move: this.#moves.get(estimate.action) }))
      .filter(({ move }) => move?.cells.length && this.#picking.allows(move));
    this.#annotations?.show(open, chosen, this.#picking.picks.length > 0);
    this.#markInHand("chosen", this.#moves.get(chosen));
  }

  highlight(action) {
    const move = this.#moves.get(action);
    this.#buttons.highlight(action);
    this.#picture?.pointOut(move);
    this.#markInHand("pointed", move);
  }

  #markInHand(className, move) {
    for (const piece of this.#stage.querySelectorAll(".board-hand [data-cell]")) {
      piece.classList.toggle(className, move?.cells.includes(piece.dataset.cell) ?? false);
    }
  }

  #showChoices() {
    const { picks } = this.#picking;
    const targets = this.#playable ? this.#picking.choices() : new Map();
    for (const cell of this.#stage.querySelectorAll("[data-cell]")) {
      const name = cell.dataset.cell;
      cell.classList.toggle("target", targets.has(name));
      cell.classList.toggle("picked", picks.includes(name));
      cell.setAttribute("aria-description", targets.has(name) ? "can be picked" : "");
      cell.setAttribute("aria-pressed", picks.includes(name));
    }
    const halfway = this.#picking.halfway();
    this.#picture?.showChoices(picks, targets, halfway);
    for (const goal of this.#stage.querySelectorAll("[data-player] .board-goal")) {
      const { player } = goal.closest("[data-player]").dataset;
      goal.textContent = halfway?.goals[player] ?? this.#frame.board.sides[player].goal;
    }
    this.#buttons.show(this.#picking.offers(), this.#playable, picks.length > 0);
    this.annotate(this.#search.estimates, this.#search.chosen);
  }

  #press(element) {
    if (!this.#playable || element.closest("input")) return;
    const action = element.closest("[data-action]")?.dataset.action;
    const cell = element.closest("[data-cell]")?.dataset.cell;
    // A button's arrow waits its turn with the keys, since the frame on show may be out of date.
    const arrow = this.#steering.isOn && this.#picture.layout.cells.get(cell)?.icon;
    if (arrow) return this.#steering.steer(arrow);
    if (action === undefined && !cell && !this.#picking.picks.length) return;
    const move = cell ? this.#picking.pick(cell) : this.#moves.get(Number(action));
    if (move || !cell) this.#picking.cancel();
    this.#focus.keep(() => this.#showChoices());
    if (move) return this.#onMove(move.action, move.nextPicks ?? []);
    this.#onPick(this.#picking.picks);
    if (this.#picking.picks.length && !this.#picking.targets().size) {
      this.#focus.moveTo(this.#buttons.element.querySelector("[data-action]"));
    }
  }

  #type(event) {
    if (event.defaultPrevented || event.altKey || event.ctrlKey || event.metaKey) return;
    if (event.key === "Escape" && this.#picking?.picks.length) {
      this.#press(this.#root);
    } else if (["Enter", " "].includes(event.key) && event.target.matches("[data-cell]")) {
      if (!event.repeat) this.#press(event.target);
    } else if (this.#hasDirections() || !this.#focus.step(event)) {
      return;
    }
    event.preventDefault();
  }

  // On such a board the arrow keys play, or step through the game. They never move the focus.
  #hasDirections() {
    return this.#frame.moves.some((move) => move.direction);
  }

  #preview(element) {
    const name = element.closest(".target")?.dataset.cell;
    this.#picture?.preview(name && this.#picking.completedBy(name));
  }
}

// Whether the last move's pieces had yet to move in the frame before, and so may slide.
function follows({ slides }, before) {
  const markOn = (name) => before?.board?.cells.find((cell) => cell.name === name)?.piece?.mark;
  return slides.length > 0 && slides.every(([from, , mark]) => markOn(from) === mark);
}

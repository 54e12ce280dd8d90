// The moves that no cell stands for, as buttons under the board.

import { extentOf, textOf } from "./board_gauges.js";
import { html } from "./dom.js";

const MOST_WITHOUT_FILTER = 40;

export class MoveButtons {
  element = html("div", { class: "board-buttons", role: "group", "aria-label": "Moves" });
  #buttons = new Map();
  #annotated = [];

  show(moves, isEnabled, canCancel) {
    this.#buttons = new Map(moves.map((move) => [move.action, moveButton(move, isEnabled)]));
    this.#annotated = [];
    const children = [
      canCancel && moves.length > 1 && html("strong", { class: "board-prompt" }, "Choose:"),
      moves.length > MOST_WITHOUT_FILTER && this.#filter(),
      ...this.#buttons.values(),
      canCancel && html("button", { type: "button", class: "cancel" }, "Cancel"),
    ];
    this.element.replaceChildren();
    for (const child of children.filter(Boolean)) this.element.append(child);
  }

  annotate(estimates, chosen) {
    for (const button of this.#annotated) button.classList.remove("annotated", "chosen");
    this.#annotated = [];
    for (const estimate of estimates) {
      const button = this.#buttons.get(estimate.action);
      if (!button || !Number.isFinite(estimate.value)) continue;
      const { lower, upper } = extentOf(estimate);
      button.classList.add("annotated");
      button.classList.toggle("chosen", estimate.action === chosen);
      button.dataset.value = textOf(estimate);
      button.style.setProperty("--lower", `${100 * lower}%`);
      button.style.setProperty("--upper", `${100 * upper}%`);
      this.#annotated.push(button);
    }
  }

  highlight(action) {
    this.element.querySelector(".pointed")?.classList.remove("pointed");
    this.#buttons.get(action)?.classList.add("pointed");
  }

  #filter() {
    const oninput = ({ target }) => {
      const wanted = target.value.trim().toLowerCase();
      for (const button of this.#buttons.values()) {
        button.hidden = !button.textContent.toLowerCase().includes(wanted);
      }
    };
    const label = `Find among ${this.#buttons.size} moves`;
    return html("input", { type: "search", placeholder: label, "aria-label": label, oninput });
  }
}

function moveButton({ action, name }, isEnabled) {
  return html("button", { type: "button", "data-action": action, disabled: !isEnabled }, name);
}

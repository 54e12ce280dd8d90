// Several bots' searches of one position, two rows each. A row's button shows that search in full.

import { html } from "./dom.js";
import { count, duration } from "./figures.js";

const HEADINGS = ["bot", "move", "interval", "samples", "time"];

export class Comparison {
  #searches = [];
  #table = html("table", { class: "comparison" });
  #head = html("thead", {}, html("tr", {}, HEADINGS.map((text) => html("th", { scope: "col" }, text))));
  #onSelect;
  element = html("div", { class: "scroll" }, this.#table);

  constructor(onSelect) {
    this.#onSelect = onSelect;
  }

  show(searches, selected) {
    this.element.hidden = searches.length < 2;
    if (searches !== this.#searches) this.#table.replaceChildren(this.#head, ...searches.map((each) => this.#newRows(each)));
    this.#searches = searches;
    searches.forEach((search, index) => {
      const rows = this.#table.tBodies[index];
      const texts = figuresOf(search);
      rows.querySelector("button").ariaPressed = search === selected;
      [...rows.rows[0].cells].slice(1).forEach((cell, column) => (cell.textContent = texts[column] ?? ""));
      rows.querySelector(".why").textContent = endingOf(search);
    });
  }

  #newRows(search) {
    const button = html("button", { type: "button", onclick: () => this.#onSelect(search) }, search.title);
    const name = html("th", { scope: "rowgroup", rowspan: 2 }, button);
    const why = html("td", { class: "why", colspan: HEADINGS.length - 1 });
    return html("tbody", {}, html("tr", {}, name, HEADINGS.slice(1).map(() => html("td"))), html("tr", {}, why));
  }
}

function figuresOf({ answers }) {
  const answer = answers.at(-1);
  if (!answer) return [];
  const [move] = answer.moves;
  return [move.name, move.interval, count(answer.samples), duration(answer.seconds)];
}

function endingOf({ answers, phase }) {
  const answer = answers.at(-1);
  return answer?.why ? `${answer.sureness}: ${answer.why}` : phase;
}

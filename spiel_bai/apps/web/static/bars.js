// A table of moves, with bars for each one's interval and for its share of the samples.

import { html } from "./dom.js";
import { count } from "./figures.js";

const FEW = 9;
const percent = (share) => `${100 * Math.max(0, Math.min(share, 1))}%`;
const keyOf = (move) => move.actions.join();

export class Bars {
  #rows = new Map(); // By their actions. A row is kept from answer to answer, so that its bars glide.
  #body = html("tbody");
  #ends = [html("span"), html("span")];
  #answer = null;
  #showsAll = false;
  #more = html("button", { type: "button", class: "more", onclick: () => this.#toggle() });
  #onPoint;

  constructor(onPoint) {
    this.#onPoint = onPoint;
    const scale = html("div", { class: "scale" }, this.#ends);
    const headings = ["move", scale, "value", "samples"].map((text) => html("th", { scope: "col" }, text));
    const table = html("table", { class: "bars" }, html("thead", {}, html("tr", {}, headings)), this.#body);
    this.element = html("div", {}, table, this.#more);
  }

  show(answer) {
    this.#answer = answer;
    this.#ends.forEach((end, index) => (end.textContent = answer.scale[index]));
    const isFew = answer.move_count <= FEW;
    // A few moves keep their places. Of many, the best come first.
    const moves = isFew ? answer.moves.toSorted((a, b) => a.action - b.action) : answer.moves;
    const shown = this.#showsAll ? moves : moves.slice(0, FEW);
    this.#rows = new Map(shown.map((move) => [keyOf(move), this.#rows.get(keyOf(move)) ?? this.#newRow(move.action)]));
    const most = Math.max(1, ...moves.map((move) => move.samples));
    const rows = shown.map((move) => filled(this.#rows.get(keyOf(move)), move, most, answer));
    const isInPlace = rows.length === this.#body.rows.length && rows.every((row, i) => row === this.#body.rows[i]);
    if (!isInPlace) this.#body.replaceChildren(...rows);
    this.element.style.setProperty("--name", `${Math.max(...moves.map((move) => move.name.length)) + 2}ch`);
    this.element.style.setProperty("--figures", `${moves[0].text.length + moves[0].interval.length + 3}ch`);
    this.#more.hidden = isFew;
    this.#more.textContent = this.#showsAll ? "Show only the best" : `Show more of the ${count(answer.move_count)} moves`;
  }

  #toggle() {
    this.#showsAll = !this.#showsAll;
    this.show(this.#answer);
  }

  #newRow(action) {
    return html(
      "tr",
      { onpointerenter: () => this.#onPoint(action), onpointerleave: () => this.#onPoint(null) },
      html("th", { scope: "row" }),
      html("td", {}, html("div", { class: "track" }, html("div", { class: "span" }), html("div", { class: "mean" }))),
      html("td", {}, html("span", { class: "value" }), " ", html("small", { class: "ends" })),
      html("td", {}, html("div", { class: "share" })),
    );
  }
}

function filled(row, move, mostSamples, { moves: [chosen] }) {
  const lengths = { lower: move.lower, upper: move.upper, value: move.value, share: move.samples / mostSamples };
  for (const [name, share] of Object.entries(lengths)) row.style.setProperty(`--${name}`, percent(share));
  row.ariaCurrent = move === chosen ? "true" : null;
  row.cells[0].textContent = row.cells[0].title = move.name;
  row.querySelector(".value").textContent = move.text;
  row.querySelector(".mean").hidden = move.value === null;
  row.querySelector(".ends").textContent = move.interval;
  row.querySelector(".share").textContent = count(move.samples);
  return row;
}

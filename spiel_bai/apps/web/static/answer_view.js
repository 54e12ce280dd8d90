// What one search has found: its bars, its expected line, and what is certified.

import { Bars } from "./bars.js";
import { html } from "./dom.js";
import { counted, duration } from "./figures.js";

const WITHOUT_ANSWER = {
  waiting: "Starting…",
  starting: "Starting…",
  compiling: "Compiling. This is done once, and kept for later runs.",
  searching: "Searching…",
  done: "This bot gives no values for its moves.",
  stopped: "It was stopped before it had an answer.",
  failed: "It could not search. The notice at the top says why.",
};

export class AnswerView {
  #search = null;
  #onShow;
  #bars;
  #title = html("h3");
  #effort = html("span", { class: "note effort" });
  #verdict = html("p", { class: "verdict" });
  #line = html("p", { class: "note line" });
  #caveat = html("p", { class: "note" });
  #slider = html("input", { type: "range", min: 0, oninput: () => this.#showAnswer(this.#slider.valueAsNumber) });
  #rewind = html("label", { class: "note rewind" }, "Rewind the search", this.#slider);
  #command = html("code");
  #commandNote = html("span");
  #repeat = html("p", { class: "note command" }, "In a terminal: ", this.#command, " ", this.#commandNote);
  #findings;
  #isHere = true;

  // `onShow` is told of the answer that is shown, if any, and `onPoint` of the move under the pointer.
  constructor({ onShow, onPoint }) {
    this.#onShow = onShow;
    this.#bars = new Bars(onPoint);
    this.#findings = html("div", {}, this.#bars.element, this.#line, this.#caveat, this.#rewind);
    const heading = html("div", { class: "heading" }, this.#title, this.#effort);
    this.element = html("div", { class: "answer" }, heading, this.#findings, this.#verdict, this.#repeat);
  }

  // `isHere` says that the search is of the position on the board.
  show(search, side, isHere) {
    [this.#search, this.#isHere] = [search, isHere];
    this.element.hidden = !search;
    if (!search) return this.#onShow(null);
    const last = search.answers.length - 1;
    this.#title.textContent = `${search.title}, for ${side}`;
    this.#command.textContent = search.command ?? "";
    this.#commandNote.textContent = search.commandNote ?? "";
    this.#repeat.hidden = !search.command;
    this.#rewind.hidden = !search.isOver || last < 1;
    this.#slider.max = last;
    this.#slider.value = last;
    this.#showAnswer(last);
  }

  #showAnswer(index) {
    const answer = this.#search.answers[index];
    this.#findings.hidden = !answer;
    const verdict = answer ? this.#verdictOn(answer) : WITHOUT_ANSWER[this.#search.phase];
    const holds = Boolean(this.#isHere && answer?.meaning);
    this.#verdict.textContent = this.#isHere ? verdict : `In that other position: ${verdict}`;
    this.#verdict.classList.toggle("certified", holds && answer.certified);
    this.#verdict.classList.toggle("proved", holds && answer.proved);
    this.#effort.textContent = answer ? effortOf(answer) : "";
    this.#onShow(answer);
    if (!answer) return;
    this.#bars.show(answer);
    this.#line.textContent = `Expected line: ${answer.line.join(", ")}`;
    this.#caveat.textContent = caveatOf(answer);
    this.#caveat.hidden = !this.#caveat.textContent;
  }

  #verdictOn(answer) {
    const leader = answer.moves[0].name;
    const isLast = this.#search.isOver && answer === this.#search.answers.at(-1);
    if (answer.meaning) return answer.meaning;
    return isLast ? `Not certified: ${leader} looked best when the search was stopped.` : `${leader} leads so far.`;
  }
}

function caveatOf({ is_guide, certified, meaning, moves: [chosen, ...others] }) {
  if (is_guide) return meaning && certified ? "" : "This bot's intervals are only a guide, with no guarantee.";
  const overlaps = meaning && certified && others.some((move) => move.upper > chosen.lower);
  return overlaps ? "Bars may overlap, since the rule allows epsilon and compares moves jointly." : "";
}

function effortOf({ samples, leaves, depth, seconds }) {
  return `${counted(samples, "sample")}, ${counted(leaves, "leaf", "leaves")}, depth ${depth}, ${duration(seconds)}`;
}

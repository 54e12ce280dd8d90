// The panel beside the board: the settings, and the searches that each position has had.

import { AnswerView } from "./answer_view.js";
import { Comparison } from "./comparison.js";
import { byId, html } from "./dom.js";
import { dismissFailure } from "./notice.js";
import { Search } from "./search.js";
import { form, settings } from "./settings.js";

const MOST_ANALYSES = 40;
const INTRODUCTION =
  "Search this position to watch each move's interval narrow. lucb and racing stop once their move " +
  "is certified by rollouts: within epsilon of the best under random play, with a risk of delta. " +
  "In games with dice, a learnt value guides their rollouts, which makes that far more telling. " +
  "bai and mfuct play more strongly. Only a proved move is sure to be best under perfect play.";

export class SearchPanel {
  #analyses = new Map(); // By the actions that lead to each. An analysis is {actions, side, searches, selected}.
  #analysis = null;
  #running = null;
  #line = []; // The game's actions.
  #ply = 0;
  #onPhase;
  #introduction = html("p", { class: "note" }, INTRODUCTION);
  #obstacle = html("p", { class: "remark obstacle", hidden: true });
  #elsewhere = html("p", { class: "remark elsewhere", hidden: true });
  #goBack;
  #comparison = new Comparison((search) => this.#select(search));
  #answer;

  constructor(menu, board, { onSearch, onGoBack, onPhase }) {
    this.#onPhase = onPhase;
    const onclick = () => onGoBack(this.#analysis.actions.length);
    this.#goBack = html("button", { type: "button", onclick }, "Go back to it");
    this.#elsewhere.append(html("b", {}, "This search is of another position, not the one on the board."), this.#goBack);
    this.#answer = new AnswerView({
      onShow: (answer) => board.annotate(this.#isHere() ? bestByAction(answer?.moves ?? []) : [], answer?.action),
      onPoint: (action) => this.#isHere() && board.highlight(action),
    });
    const remarks = [this.#obstacle, this.#elsewhere, this.#introduction];
    byId("searches").append(...remarks, this.#comparison.element, this.#answer.element);

    const fields = form.elements;
    const searchWith = (bots) => {
      dismissFailure();
      onSearch(bots.map((bot) => ({ ...settings(), bot })));
    };
    fields.bot.append(...[...menu.searching_bots, ...menu.own_bots].map((bot) => new Option(bot, bot)));
    fields.bot.value = "lucb";
    fields.compare.onclick = () => searchWith(menu.searching_bots);
    fields.stop.onclick = () => this.#running?.searches.forEach((search) => search.stop());
    form.onsubmit = (event) => {
      event.preventDefault();
      searchWith([fields.bot.value]);
    };
  }

  get phase() {
    return this.#running?.searches.find((search) => !search.isOver)?.phase;
  }

  // Runs the searches one after another, so that each has the machine to itself, and returns them.
  // The last result stays if they are `isAside`, as a hint is, or if they fail before any has an answer.
  async run(record, side, wanted, signal, isAside = false) {
    const searches = wanted.map((each) => new Search(each));
    const analysis = { actions: record.actions, side, searches, selected: searches[0] };
    const [before, analyses] = [this.#analysis, this.#analyses]; // Another game may be opened meanwhile.
    this.#running = analysis;
    if (!isAside) this.#analysis = analysis;
    try {
      for (const search of searches) {
        if (search.isStopped) break;
        analysis.selected = search;
        await search.run(record, signal, () => this.#render());
      }
    } finally {
      searches.filter((search) => !search.isOver).forEach((search) => search.stop());
      if (this.#running === analysis) this.#running = null;
      if (!isAside && searches.some((search) => search.answers.length)) keep(analyses, analysis);
      else if (this.#analysis === analysis) this.#analysis = before ?? analysis;
      this.#render();
    }
    return searches;
  }

  allowSearch(isAllowed, obstacle) {
    this.#obstacle.textContent = obstacle;
    this.#obstacle.hidden = !obstacle;
    const { search, compare, stop } = form.elements;
    const hadFocus = [search, compare, stop].includes(document.activeElement);
    search.disabled = compare.disabled = !isAllowed;
    stop.disabled = !this.#running && (isAllowed || !hadFocus);
    if (hadFocus && document.activeElement.disabled) (isAllowed ? search : stop).focus();
  }

  showPosition(line, ply) {
    [this.#line, this.#ply] = [line, ply];
    this.#analysis = this.#analyses.get(line.slice(0, ply).join()) ?? this.#analysis;
    this.#render();
  }

  forget() {
    this.#analyses = new Map();
    this.#analysis = null;
  }

  #select(search) {
    this.#analysis.selected = search;
    this.#render();
  }

  #isHere() {
    return this.#isOnTheLine() && this.#analysis.actions.length === this.#ply;
  }

  #isOnTheLine() {
    return Boolean(this.#analysis?.actions.every((action, ply) => action === this.#line[ply]));
  }

  #render() {
    const analysis = this.#analysis;
    this.#introduction.hidden = analysis !== null;
    this.#elsewhere.hidden = !analysis?.searches.some((search) => search.answers.length) || this.#isHere();
    this.#goBack.hidden = !this.#isOnTheLine();
    byId("searches").classList.toggle("old", !this.#elsewhere.hidden);
    this.#comparison.show(analysis?.searches ?? [], analysis?.selected);
    this.#answer.show(analysis?.selected, analysis?.side, this.#elsewhere.hidden);
    this.#onPhase();
  }
}

function keep(analyses, analysis) {
  const key = analysis.actions.join();
  analyses.delete(key);
  analyses.set(key, analysis);
  if (analyses.size > MOST_ANALYSES) analyses.delete(analyses.keys().next().value);
}

// The board shows one action at a time, and several plays of a double may begin with the same.
function bestByAction(moves) {
  return moves.filter((move, place) => moves.findIndex(({ action }) => action === move.action) === place);
}

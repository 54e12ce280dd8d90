// A tournament's standings, cross-table and games, kept up to date while it runs.

import { get, sleep } from "./api.js";
import { html } from "./dom.js";
import { dismissFailure, tellFailure } from "./notice.js";

const POLL_MILLISECONDS = 1000;
const EFFORT = "Cost weights each sample by what its evaluator costs. New states are those added to the search's graph.";

export class RunView {
  #element = document.getElementById("run");
  #page = 0;
  #shown = "";
  #watching = null;
  #stamp;
  #isOutOfTouch = false;
  #onReplay;

  // `stamp` tells the run that the page was loaded for from any other.
  constructor(stamp, onReplay) {
    this.#stamp = stamp;
    this.#onReplay = onReplay;
  }

  async watch(page = this.#page) {
    this.leave();
    this.#page = page;
    const { signal } = (this.#watching = new AbortController());
    while (!signal.aborted) {
      await get(`run?page=${page}`, signal).then(
        (run) => this.#take(run),
        (error) => this.#fail(error),
      );
      await sleep(POLL_MILLISECONDS, signal).catch(tellFailure);
    }
  }

  leave() {
    this.#watching?.abort();
  }

  #take(run) {
    if (this.#isOutOfTouch) dismissFailure();
    this.#isOutOfTouch = false;
    run.stamp === this.#stamp ? this.#render(run) : location.reload();
  }

  #fail(error) {
    this.#isOutOfTouch = true;
    tellFailure(error);
  }

  #render(run) {
    if (this.#shown === JSON.stringify(run)) return;
    this.#shown = JSON.stringify(run);
    const focused = this.#element.contains(document.activeElement) && document.activeElement.id;
    this.#element.replaceChildren(
      panel(
        "Standings",
        html("p", {}, run.heading),
        html("progress", { value: run.played, max: run.planned, "aria-label": "Games played" }),
        run.verdict && html("p", {}, run.verdict),
        grid(run.standings),
        ...run.by_game.map((table) => grid(table)),
        html("p", { class: "note" }, run.note),
        ...run.remarks.map((remark) => html("p", { class: "remark" }, remark)),
      ),
      panel("Cross-table", ...run.cross_tables.map((table) => grid(table))),
      panel("Effort", grid(run.effort), html("p", { class: "note" }, `${EFFORT} ${run.certificate_note}`)),
      panel("Games", run.games.length ? this.#games(run) : html("p", {}, "No game has ended yet."), this.#pager(run)),
    );
    if (focused) document.getElementById(focused)?.focus({ preventScroll: true });
  }

  #games({ games }) {
    const row = ({ id, game, matchup, result }) => {
      const replay = html("button", { id: `replay-${id}`, onclick: () => this.#onReplay(id) }, `Replay ${id}`);
      return [replay, game, matchup, result];
    };
    return grid([["", "game", "players", "result"], ...games.map(row)], "games");
  }

  #pager({ pages }) {
    const button = (id, text, page) =>
      html("button", { id, disabled: page < 0 || page >= pages, onclick: () => this.watch(page) }, text);
    const place = html("span", { class: "note" }, `Page ${this.#page + 1} of ${pages}`);
    const field = html("input", { id: "game-id", type: "number", min: 0, required: true, "aria-label": "Game id" });
    field.value = document.getElementById("game-id")?.value ?? "";
    const onsubmit = (event) => {
      event.preventDefault();
      this.#onReplay(field.value);
    };
    const byId = html("form", { class: "buttons", onsubmit }, field, html("button", { id: "by-id" }, "Replay by id"));
    const parts = [button("newer", "Newer", this.#page - 1), place, button("older", "Older", this.#page + 1), byId];
    return pages > 1 && html("div", { class: "buttons pager" }, parts);
  }
}

function panel(heading, ...parts) {
  return html("section", { class: "panel" }, html("h2", {}, heading), parts);
}

// On a phone, the interval that ends a figure goes on a line of its own.
function withInterval(cell) {
  const parts = typeof cell === "string" && cell.match(/^([-+\d.,%]+ )(\(.*\))$/);
  return parts ? [parts[1], html("span", { class: "interval" }, parts[2])] : cell;
}

function grid([headings, ...rows], kind = "figures") {
  const row = (tag, cells) => html("tr", {}, cells.map((cell) => html(tag, {}, cell)));
  const body = html("tbody", {}, rows.map((cells) => row("td", cells.map(withInterval))));
  return html("div", { class: "scroll" }, html("table", { class: kind }, html("thead", {}, row("th", headings)), body));
}

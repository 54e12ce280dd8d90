// One search by one bot, and every answer that it has given so far.

import { post, searchEvents, sleep } from "./api.js";

export class Search {
  phase = "waiting"; // And then those of apps/web/host.py.
  answers = [];
  action = null;
  resignation = null;
  command = null;
  commandNote = null;
  isStopped = false;
  #id = null;
  #request;
  #pace;

  // Many searches end too soon to be seen, so each answer is shown for `pace` milliseconds at least.
  constructor({ title, request, pace }) {
    this.#pace = pace;
    this.title = title;
    this.#request = request;
  }

  get isOver() {
    return ["done", "stopped", "failed"].includes(this.phase);
  }

  async run(record, signal, onEvent) {
    try {
      let shownAt = 0;
      for await (const event of searchEvents({ ...record, ...this.#request }, signal)) {
        if (event.answer && !this.isStopped && wantsSlowMotion()) {
          await sleep(shownAt + this.#pace - performance.now(), signal);
          shownAt = performance.now();
        }
        this.#take(event);
        onEvent();
      }
    } finally {
      if (!this.isOver) this.phase = signal.aborted ? "stopped" : "failed";
    }
  }

  stop() {
    this.isStopped = true;
    if (this.phase === "waiting") this.phase = "stopped";
    if (this.#id) post("stop", { id: this.#id }).catch(() => {}); // Its events tell of a failure.
  }

  #take(event) {
    if (event.error) throw new Error(event.error);
    this.phase = event.phase;
    this.resignation = event.resignation;
    this.command = event.command;
    this.commandNote = event.command_note;
    this.action = event.action ?? event.answer?.action ?? this.action;
    if (event.answer) this.answers.push(event.answer);
    if (event.id) {
      this.#id = event.id;
      if (this.isStopped) this.stop();
    }
  }
}

// A hidden tab's timers fire only once a second.
function wantsSlowMotion() {
  return !document.hidden && !matchMedia("(prefers-reduced-motion: reduce)").matches;
}

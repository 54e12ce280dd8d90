// Arrow keys and swipes, for a board whose moves have directions.

const KEYS = { ArrowUp: "up", ArrowDown: "down", ArrowLeft: "left", ArrowRight: "right" };
const SWIPE_PIXELS = 24;
// A move that no frame has answered by then was not played.
const ANSWER_MILLISECONDS = 5000;
// A key that comes this soon after the game's last move was meant as a move, and not as a step back.
const OVERRUN_MILLISECONDS = 700;

export class Steering {
  #stage;
  #onMove;
  #moves = [];
  #waiting = []; // Directions that were given before the last move was answered.
  #isAnswered = true;
  #sentAt = -Infinity;
  #swipe = null;

  constructor(stage, onMove) {
    [this.#stage, this.#onMove] = [stage, onMove];
    stage.addEventListener("pointerdown", (event) => this.#beginSwipe(event));
  }

  get isOn() {
    return this.#moves.length > 0;
  }

  // `moves` are those that may be played now.
  show(moves) {
    const directed = (this.#moves = moves.filter((move) => move.direction));
    this.#stage.classList.toggle("steered", this.isOn);
    if (!this.isOn) return this.#forget();
    // These capture, so as to come before the keys that step through a game. Each is added only once.
    document.addEventListener("keydown", this.#onKey, true);
    document.addEventListener("click", this.#onClick, true);
    // Not at once, since whoever shows this frame has yet to finish with it.
    if (this.#waiting.length) setTimeout(() => this.#moves === directed && this.#playNext());
    else this.#isAnswered = true;
  }

  steer(direction) {
    if (performance.now() - this.#sentAt > ANSWER_MILLISECONDS) this.#forget();
    this.#waiting.push(direction);
    if (this.#isAnswered) this.#playNext();
  }

  // A direction in which nothing can move is passed over.
  #playNext() {
    this.#isAnswered = true;
    while (this.#isAnswered && this.#waiting.length) {
      const direction = this.#waiting.shift();
      const move = this.#moves.find((each) => each.direction === direction);
      if (!move) continue;
      [this.#isAnswered, this.#sentAt] = [false, performance.now()];
      this.#onMove(move.action);
    }
  }

  #forget() {
    [this.#waiting, this.#isAnswered] = [[], true];
  }

  #onKey = (event) => {
    const isModified = event.shiftKey || event.altKey || event.ctrlKey || event.metaKey;
    const isTyping = event.target.closest("input, select, textarea, dialog");
    if (!Object.hasOwn(KEYS, event.key) || isTyping || !this.#stage.offsetParent) return;
    if (isModified) return void (this.#waiting = []);
    if (this.isOn || performance.now() - this.#sentAt < OVERRUN_MILLISECONDS) event.preventDefault();
    // A held key that has stepped to the end of the game must not play on from there.
    if (this.isOn && !event.repeat) this.steer(KEYS[event.key]);
  };

  // A drag ends in a click, which is no move. A click elsewhere, as on Undo, may change the position.
  #onClick = (event) => {
    if (this.#swipe?.isMade && event.detail) event.stopPropagation();
    else if (!this.#stage.contains(event.target)) this.#waiting = [];
  };

  #beginSwipe({ target, button, pointerId, clientX, clientY }) {
    if (!this.isOn || button !== 0 || !target.closest(".board-picture")) return;
    const swipe = (this.#swipe = { isMade: false });
    const ended = new AbortController();
    const follow = (event) => {
      const [right, down] = [event.clientX - clientX, event.clientY - clientY];
      if (swipe.isMade || event.pointerId !== pointerId || Math.hypot(right, down) < SWIPE_PIXELS) return;
      swipe.isMade = true;
      if (Math.abs(right) > Math.abs(down)) this.steer(right > 0 ? "right" : "left");
      else this.steer(down > 0 ? "down" : "up");
    };
    const end = () => {
      ended.abort();
      setTimeout(() => this.#swipe === swipe && (this.#swipe = null)); // Its click comes first.
    };
    // On the document, since the picture is replaced while the pointer is still down.
    for (const [type, listener] of Object.entries({ pointermove: follow, pointerup: end, pointercancel: end })) {
      document.addEventListener(type, listener, { signal: ended.signal });
    }
  }
}

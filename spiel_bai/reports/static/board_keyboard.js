// One tab stop for all cells and buttons. The arrow keys move it to the nearest one that way.

const DIRECTIONS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const CONTROLS = "[data-cell], button";
const STOPS = "[data-cell]:not(.overlay), .overlay.target, button:enabled:not([hidden])";
// How much more a step to the side counts than one ahead.
const DETOUR = 3;
// In widths of a hexagon, how far its neighbours' middles may be from its own.
const TOUCHING = 1.4;

export class RovingFocus {
  #root;
  #current = null;

  constructor(root) {
    this.#root = root;
    root.addEventListener(
      "focusin",
      ({ target }) => target.matches(CONTROLS) && this.#rest(target),
    );
  }

  // Runs `repaint`, and then puts the tab stop, and the focus if it was here, back in its place.
  keep(repaint) {
    const hadFocus = this.#root.contains(document.activeElement);
    const before = this.#current;
    const place = hadFocus && before?.isConnected ? centreOf(before) : null;
    repaint();
    for (const control of this.#root.querySelectorAll(CONTROLS)) control.tabIndex = -1;
    const stops = this.#stops();
    const same = before && stops.find((stop) => keyOf(stop) === keyOf(before));
    const firstTarget = stops.find((stop) => stop.matches(".target, button"));
    const stop = hadFocus ? (same ?? (place && nearest(stops, place))) : firstTarget;
    this.#rest(stop ?? stops[0] ?? null);
    this.#root.tabIndex = -1;
    if (hadFocus) (this.#current ?? this.#root).focus({ preventScroll: true });
  }

  moveTo(control) {
    control?.focus();
  }

  // Returns whether the key was handled.
  step({ key, shiftKey, target }) {
    if (!Object.hasOwn(DIRECTIONS, key) || !target.matches(CONTROLS)) return false;
    const [stops, direction] = [this.#stops(), DIRECTIONS[key]];
    this.moveTo(slantingNeighbour(stops, target, direction[1], shiftKey) ?? nearest(stops, centreOf(target), direction));
    return true;
  }

  // While a column or a block is picked as a whole, the cells under it are passed over.
  #stops() {
    const stops = [...this.#root.querySelectorAll(STOPS)];
    const hasBlocks = this.#root.querySelector(".overlay.target:not(.on-edge)");
    return hasBlocks ? stops.filter((stop) => stop.matches(".target, button")) : stops;
  }

  #rest(control) {
    if (this.#current) this.#current.tabIndex = -1;
    this.#current = control;
    if (control) control.tabIndex = 0;
  }
}

function keyOf({ dataset }) {
  return dataset.cell ?? `action ${dataset.action}`;
}

function centreOf(element) {
  const { x, y, width, height } = element.getBoundingClientRect();
  return [x + width / 2, y + height / 2];
}

// A hexagon has two neighbours in the next row. Down takes the right one and Up the left, so that
// each undoes the other. With Shift, they take the other two.
function slantingNeighbour(stops, cell, down, isShifted) {
  if (!down || !cell.matches(".on-hexagon")) return null;
  const [x, y] = centreOf(cell);
  const width = cell.getBBox().width * cell.getScreenCTM().a; // Firefox counts the outline in a client rect.
  const touching = stops.filter((stop) => {
    const [stopX, stopY] = centreOf(stop);
    return (stopY - y) * down > width / 2 && Math.hypot(stopX - x, stopY - y) < TOUCHING * width;
  });
  return nearest(touching, [x + (isShifted ? -down : down) * width, y]);
}

function nearest(stops, [x, y], direction = null) {
  let [best, least] = [null, Infinity];
  for (const stop of stops) {
    const [stopX, stopY] = centreOf(stop);
    const cost = costOf(stopX - x, stopY - y, direction);
    if (cost < least) [best, least] = [stop, cost];
  }
  return best;
}

function costOf(right, down, direction) {
  if (!direction) return Math.hypot(right, down);
  const ahead = right * direction[0] + down * direction[1];
  const aside = Math.abs(right * direction[1] - down * direction[0]);
  return ahead > 2 ? ahead + DETOUR * aside : Infinity;
}

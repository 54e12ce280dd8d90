// A dialog that asks one question.

import { byId, html } from "./dom.js";

// Each option is its label, and what choosing it does.
export function offer(heading, options) {
  const buttons = options.map(([label, onclick]) => html("button", { onclick }, label));
  byId("choice-heading").textContent = heading;
  byId("choice").querySelector(".buttons").replaceChildren(...buttons, html("button", {}, "Cancel"));
  byId("choice").showModal();
}

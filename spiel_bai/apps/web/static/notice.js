// The one line under the header that tells of a refusal, or of something to know.

import { html } from "./dom.js";

const element = document.getElementById("notice");
let isFailure = false;

export function tell(...parts) {
  const dismiss = html("button", { type: "button", "aria-label": "Dismiss", onclick: dismissNotice }, "×");
  element.replaceChildren(html("div", { class: "remark" }, html("span", {}, parts), dismiss));
  isFailure = false;
}

export function dismissNotice() {
  element.replaceChildren();
}

// Work that was aborted by a newer action of the user's has not failed.
export function tellFailure(error) {
  if (error.name === "AbortError") return;
  tell(error.message);
  isFailure = true;
}

// What was told of a file stays, since it still holds.
export function dismissFailure() {
  if (isFailure) dismissNotice();
}

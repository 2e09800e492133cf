// One reading as a pair of buttons: choose it, or hear it in its context.

import { reporting } from "./dialogs.js";
import { element, span } from "./dom.js";
import { say } from "./language.js";
import { play } from "./player.js";

export const spelled = (reading) => reading.tailo || say("leftOut");

export const hear = reporting(({ text, start, end }, reading) => play({ text, word: { start, end, reading } }));

export function choice(reading, { index, chosen, place, pick }, ...extras) {
  return element(
    "li",
    {},
    element(
      "button",
      { className: chosen ? "choice chosen" : "choice", onclick: pick },
      index < 9 && element("kbd", { className: "keys" }, index + 1),
      element("b", {}, spelled(reading)),
      span("han", reading.han),
      ...extras,
    ),
    element("button", {
      className: "hear",
      ariaLabel: `${say("hear")} ${spelled(reading)}`,
      onclick: () => hear(place, reading.reading),
    }),
  );
}

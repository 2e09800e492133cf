// One word of the Listen view: its candidates and evidence, and a correction on its way to the model.

import { choice, hear, spelled } from "./choices.js";
import { hideAlert, reporting } from "./dialogs.js";
import { $, bar, element, fill, percent, span } from "./dom.js";
import { knows, say, sayFeature } from "./language.js";
import { call } from "./server.js";

const PATIENCE_SECONDS = 45;
const corrections = new Map();
let word = null;

const keyOf = ({ text, start, end }) => `${start} ${end} ${text}`;
const named = (name) => (knows(`by_${name}`) ? say(`by_${name}`) : name.replace(/^rule:(.*)/, (_, rule) => say("rule", { rule })));

export const selected = () => word;

export function open(text, token, { focus, onChange }) {
  if (word?.start !== token.start) $("typed").reset();
  word = { text, start: token.start, end: token.end, token, onChange };
  draw();
  if (focus) $("inspector").focus({ preventScroll: true });
}

export function close() {
  word = null;
  draw();
}

// Returns whether the key meant something here.
export function press(key) {
  const candidate = word?.token.candidates[key - 1];
  if (candidate) correct(candidate);
  else if (word && key === "t") $("typed-reading").focus();
  else return false;
  return true;
}

function draw() {
  $("inspector").classList.toggle("open", Boolean(word));
  $("inspector-empty").hidden = Boolean(word);
  $("inspector-word").hidden = !word;
  if (!word) return;
  const { token } = word;
  $("word").textContent = token.text;
  $("verdict").textContent = token.decided_by && say("decidedBy", { name: named(token.decided_by) });
  const candidates = token.candidates.map((candidate, index) =>
    choice(
      candidate,
      { index, chosen: candidate.reading === token.reading, place: word, pick: () => correct(candidate) },
      span("note push", percent(candidate.probability)),
      bar(candidate.probability),
    ),
  );
  fill($("candidates"), candidates);
  drawEvidence(token);
  drawCorrection();
}

function drawEvidence({ evidence, candidates }) {
  $("why").hidden = candidates.length < 2;
  const strongest = (scorer) => Math.max(...evidence.filter((each) => each.scorer === scorer).map((each) => each.weight));
  // A word that occurs twice in the window gives the same clue twice.
  const distinct = new Map(evidence.map((each) => [each.scorer + each.feature, each]));
  const clues = [...distinct.values()].map(({ scorer, feature, weight }) =>
    element("li", {}, span("", sayFeature(feature)), span("note", named(scorer)), bar(weight / strongest(scorer))),
  );
  $("evidence").replaceChildren(...(clues.length ? clues : [element("li", { className: "note" }, say("noEvidence"))]));
  const scorers = Object.keys(candidates[0]?.scores ?? {}).sort();
  const row = (head, cells) => element("tr", {}, element("th", { className: "roman" }, head), ...cells);
  $("scores").replaceChildren(
    row(say("reading"), scorers.map((scorer) => element("th", {}, named(scorer)))),
    ...candidates.map((each) => row(spelled(each), scorers.map((scorer) => element("td", {}, each.scores[scorer].toFixed(2))))),
  );
}

function drawCorrection() {
  const correction = word && corrections.get(keyOf(word));
  const note = $("correction");
  note.hidden = !correction;
  note.dataset.state = correction?.state ?? "";
  if (!correction) return;
  const message = say(`correction_${correction.state}`, { ...correction, reading: spelled(correction) });
  if (note.firstChild?.textContent === message) return;
  fill(note, [span("roman", message), element("button", { className: "quiet", onclick: withdraw }, say("undo"))]);
}

const correct = reporting(async ({ reading, han }) => {
  const { text, start, end, token, onChange } = word;
  const key = keyOf(word);
  const json = { text, start, end, reading, han, word: token.word, predicted: token.reading };
  const correction = await call("POST", "labels", { json });
  hideAlert();
  corrections.set(key, correction);
  drawCorrection();
  await follow(key, correction, onChange);
});

// Asks until the model gives the corrected reading, the check refuses it, or another correction replaces it.
async function follow(key, correction, onChange) {
  const began = Date.now();
  while (!["served", "refused"].includes(correction.state)) {
    const slow = Date.now() - began > 1000 * PATIENCE_SECONDS;
    await new Promise((resolve) => setTimeout(resolve, slow ? 5000 : 400));
    if (corrections.get(key) !== correction) return;
    Object.assign(correction, await call("GET", `labels/${correction.id}`, { quiet: true }).catch(() => ({})));
    if (slow && correction.state === "sent") correction.state = "slow";
    drawCorrection();
  }
  if (correction.state === "served") await onChange();
}

const withdraw = reporting(async () => {
  const { onChange } = word;
  const key = keyOf(word);
  const { id } = corrections.get(key);
  await call("DELETE", `labels/${id}`);
  corrections.delete(key);
  drawCorrection();
  $("inspector").focus({ preventScroll: true });
  for (let waited = 0; waited < PATIENCE_SECONDS; waited++) {
    await new Promise((resolve) => setTimeout(resolve, 1000));
    if ((await call("GET", `labels/${id}`)).state === "served") return onChange();
  }
});

$("typed").onsubmit = (event) => {
  event.preventDefault();
  correct({ reading: $("typed-reading").value, han: "" });
};
$("typed-hear").onclick = () => $("typed").reportValidity() && hear(word, $("typed-reading").value);

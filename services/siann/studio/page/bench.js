// The cases of one word, labelled with one key each, and their statistics.

import { choice, spelled } from "./choices.js";
import { hideAlert, reporting, showAlert } from "./dialogs.js";
import { $, bar, element, fill, onShortcut, percent, span } from "./dom.js";
import { say } from "./language.js";
import { call } from "./server.js";

let word = sessionStorage.getItem("word");
let queue = null;
let view = null;
let done = [];
// The next case shows at once, while the changes reach the server one by one, in order.
let sending = Promise.resolve();
let changes = 0;

export const chosenWord = () => word;

export async function show(settings) {
  view = settings;
  await refresh();
}

export async function choose(chosen) {
  sessionStorage.setItem("word", (word = chosen));
  [queue, done] = [null, []];
  await refresh();
}

async function refresh() {
  const mine = ++changes;
  await sending;
  const reply = word && (await call("GET", "queue", { query: { word } }));
  if (mine !== changes) return;
  // The case on show stays there, even if the feed has brought a more doubtful one.
  const shown = reply?.cases.findIndex(({ id }) => id === queue?.cases[0]?.id);
  if (shown > 0) reply.cases.unshift(...reply.cases.splice(shown, 1));
  queue = reply?.statistics.cases ? reply : null;
  draw();
  if (queue) view.onChange(word, queue.statistics, queue.labels);
}

function send(method, path, json, onFailure) {
  hideAlert();
  sending = sending.then(() => call(method, path, { json })).catch((error) => {
    showAlert(error.message);
    onFailure();
  });
  draw();
  reporting(refresh)();
}

function settle(kind, json) {
  const item = queue?.cases.shift();
  if (!item) return;
  const [step, cases] = [{ kind, item }, queue.cases];
  done.push(step);
  send("PUT", `cases/${item.id}/${kind}`, json, () => {
    done = done.filter((each) => each !== step);
    cases.unshift(item);
    draw();
  });
}

const label = ({ reading, han }) => settle("label", { reading, han });
const skip = () => settle("skip");

function agree() {
  const predicted = queue?.readings.find(({ reading }) => reading === queue.cases[0]?.predicted);
  if (predicted) label(predicted);
}

function undo() {
  const step = queue && done.pop();
  if (!step) return;
  queue.cases.unshift(step.item);
  const path = step.kind === "skip" ? `cases/${step.item.id}/skip` : `labels/${step.item.id}`;
  send("DELETE", path, undefined, () => done.push(step));
}

function drawCase(item) {
  const characters = [...item.text];
  const [before, own, after] = [[0, item.start], [item.start, item.end], [item.end]].map((range) => characters.slice(...range).join(""));
  const head = before.match(/[^。！？\n]*$/)[0];
  const tail = after.match(/^[^。！？\n]*[。！？」]*/)[0];
  $("context").replaceChildren(
    before.slice(0, before.length - head.length),
    span("sentence", head, element("mark", {}, own), tail),
    after.slice(tail.length),
  );
  $("case-source").textContent = item.article ?? say("feed");
  const readings = queue.readings.map((reading, index) => {
    const chosen = reading.reading === item.predicted;
    const tag = chosen && span("tag push", say("modelSays", { confidence: percent(item.confidence) }));
    return choice(reading, { index, chosen, place: item, pick: () => label(reading) }, tag);
  });
  fill($("readings"), readings);
}

function drawStatistics({ cases, labelled, skipped, agreed }) {
  $("case-count").textContent = say("casesLeft", { count: cases - labelled - skipped });
  $("labelled").textContent = `${labelled} / ${cases}`;
  $("skipped").textContent = skipped;
  $("agreement").textContent = labelled ? percent(agreed / labelled) : "–";
  Object.assign($("progress"), { max: cases, value: labelled });
  const counts = queue.readings.map((reading) =>
    element("li", {}, span("roman", spelled(reading)), bar(reading.count / (labelled || 1)), span("", reading.count)),
  );
  $("counts").replaceChildren(...counts);
}

function draw() {
  const item = queue?.cases[0];
  $("bench-empty").textContent = say(queue ? "wordDone" : view.loaded ? "chooseWord" : "loadFirst");
  $("bench-empty").hidden = Boolean(item);
  $("case").hidden = $("agree").hidden = $("skip").hidden = !item;
  $("case-actions").hidden = $("statistics").hidden = !queue;
  $("revisit").hidden = !queue?.statistics.skipped || Boolean(item);
  $("undo").disabled = !done.length;
  if (item) drawCase(item);
  if (queue) drawStatistics(queue.statistics);
}

$("agree").onclick = agree;
$("skip").onclick = skip;
$("undo").onclick = undo;
$("revisit").onclick = reporting(async () => {
  await call("DELETE", "skips", { query: { word } });
  done = done.filter(({ kind }) => kind !== "skip");
  await refresh();
});
$("other").onsubmit = (event) => {
  event.preventDefault();
  label({ reading: $("other-reading").value, han: "" });
  $("other").reset();
  $("bench").focus({ preventScroll: true });
};

const KEYS = { a: agree, s: skip, u: undo, t: () => $("other-reading").focus(), escape: () => $("bench").focus() };
onShortcut($("label"), (key) => {
  const reading = queue?.readings[key - 1];
  if (reading) label(reading);
  else KEYS[key]?.();
  return Boolean(reading) || key in KEYS;
});

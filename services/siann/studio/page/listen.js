// The Listen view: the text with its readings, and playing it.

import { hideAlert, reporting } from "./dialogs.js";
import { $, element, onShortcut, span } from "./dom.js";
import * as inspector from "./inspector.js";
import { say } from "./language.js";
import * as player from "./player.js";
import { call } from "./server.js";

const EXAMPLE = "氣象署說，明天早上山區會下大雨，請大家不要上山。我們家附近的市場下午不開，要買菜的人最好早一點出門。";
const OPENING = /^[「『（《〈【“‘([]+$/;

let result = null;
let words = [];
let cursor = 0;
let playback = null;
let latest = 0;

const wordAt = (offset) => words.find(({ token }) => token.start <= offset && offset < token.end);

function moveTo(index) {
  if (!words[index]) return;
  words[cursor].node.tabIndex = -1;
  cursor = index;
  words[cursor].node.tabIndex = 0;
  words[cursor].node.focus();
  if (inspector.selected()) inspect(index, { focus: false });
}

function inspect(index, { focus }) {
  words.forEach(({ node }, each) => (node.ariaExpanded = each === index));
  inspector.open(result.text, words[index].token, { focus, onChange: () => read(result.text) });
  words[index].node.scrollIntoView({ block: "nearest" });
}

function closeInspector() {
  inspector.close();
  words.forEach(({ node }) => (node.ariaExpanded = false));
  words[cursor]?.node.focus();
}

function nextDoubt() {
  const doubts = words.flatMap(({ token }, index) => (token.doubtful ? [index] : []));
  if (!doubts.length) return;
  moveTo(doubts.find((index) => index > cursor - (inspector.selected() ? 0 : 1)) ?? doubts[0]);
  inspect(cursor, { focus: false });
}

function wordButton(token) {
  const index = words.length;
  const han = ($("show-han").checked && token.han) || token.text;
  const roman = ($("show-surface").checked ? token.surface : token.tailo) || "–";
  const node = element(
    "button",
    { className: "word", tabIndex: -1, ariaExpanded: false },
    element("ruby", {}, han, element("rt", { lang: "nan-Latn" }, roman)),
  );
  node.ariaLabel = `${han} ${roman}${token.doubtful ? `, ${say("doubtful")}` : ""}`;
  node.classList.toggle("doubtful", token.doubtful);
  node.classList.toggle("corrected", token.decided_by === "label");
  node.onclick = () => {
    moveTo(index);
    inspect(index, { focus: true });
  };
  words.push({ token, node });
  return node;
}

// A word and the punctuation that clings to it share a cluster, so that no line starts with a comma.
function layOut(tokens) {
  const nodes = [];
  let cluster = null;
  let opened = false;
  for (const token of tokens) {
    if (token.kind === "space") {
      nodes.push(token.text);
      cluster = null;
      continue;
    }
    const opening = OPENING.test(token.text);
    if (!cluster || (!opened && (opening || token.kind !== "punctuation"))) nodes.push((cluster = span("cluster")));
    opened = opening;
    if (token.kind === "punctuation") cluster.append(span("", token.text));
    else if (token.kind === "skipped") cluster.append(element("span", { className: "unspoken", title: say("unspoken") }, token.text));
    else cluster.append(wordButton(token));
  }
  return nodes;
}

export function show() {
  $("play").textContent = say(playback && !playback.paused ? "pause" : "play");
  if (!result) return;
  const focused = $("reading").contains(document.activeElement);
  const place = words[cursor]?.token.start;
  words = [];
  $("reading").replaceChildren(...layOut(result.tokens));
  cursor = Math.max(words.indexOf(wordAt(place)), 0);
  if (words[cursor]) words[cursor].node.tabIndex = 0;
  if (focused) words[cursor]?.node.focus();
  const count = words.filter(({ token }) => token.doubtful).length;
  $("next-doubt").textContent = say("doubts", { count });
  $("next-doubt").hidden = !count;
  $("version").textContent = result.version;
  $("result").hidden = false;
  const selected = words.indexOf(wordAt(inspector.selected()?.start));
  if (selected >= 0) inspect(selected, { focus: false });
}

async function read(text) {
  const mine = ++latest;
  const reply = await call("POST", "read", { json: { text } });
  if (mine !== latest) return;
  result = { text, ...reply };
  show();
}

function setPlayback(state) {
  playback = state;
  $("play").textContent = say(state && !state.paused ? "pause" : "play");
  $("stop").disabled = !state;
}

function light(word) {
  const [before, now] = [$("reading").querySelector(".lit"), word && wordAt(word.start)?.node];
  if (before === now) return;
  before?.classList.remove("lit");
  now?.classList.add("lit");
  if (!inspector.selected()) now?.scrollIntoView({ block: "nearest" });
}

const togglePlay = reporting(async () => {
  if (playback) {
    setPlayback({ paused: !playback.paused });
    return playback.paused ? player.pause() : player.resume();
  }
  setPlayback({ paused: false });
  try {
    await player.play({ text: result.text, rate: Number($("rate").value) }, light);
  } finally {
    setPlayback(null);
    light();
  }
});

const submit = reporting(async () => {
  if (!$("text").value.trim()) return $("text").focus();
  hideAlert();
  player.stop();
  inspector.close();
  $("read").disabled = true;
  await read($("text").value).finally(() => ($("read").disabled = false));
  $("play").focus();
});

$("source").onsubmit = (event) => {
  event.preventDefault();
  submit();
};
$("text").onkeydown = (event) => {
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) submit();
};
$("example").onclick = () => {
  $("text").value = EXAMPLE;
  submit();
};
$("play").onclick = togglePlay;
$("stop").onclick = player.stop;
$("next-doubt").onclick = nextDoubt;
$("close").onclick = closeInspector;
$("show-han").onchange = $("show-surface").onchange = show;

const KEYS = {
  arrowleft: () => moveTo(cursor - 1),
  arrowright: () => moveTo(cursor + 1),
  escape: closeInspector,
  n: nextDoubt,
  p: togglePlay,
};
onShortcut($("listen"), (key) => {
  if (!result) return false;
  KEYS[key]?.();
  return key in KEYS || inspector.press(key);
});

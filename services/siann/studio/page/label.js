// The Label view: articles, the words in them, and export. The cases themselves are in bench.js.

import * as bench from "./bench.js";
import { ask, hideAlert, reporting, showAlert } from "./dialogs.js";
import { $, element, fill, span } from "./dom.js";
import { say } from "./language.js";
import { call, request } from "./server.js";

let limits = null;

function drawLimits() {
  $("upload-note").textContent = say("uploadLimit", { megabytes: limits.bytes / 2 ** 20, characters: limits.characters });
}

async function drawWords() {
  const find = $("find").value.trim();
  const { words } = await call("GET", "words", { query: { find } });
  if (find !== $("find").value.trim()) return;
  const items = words.map(({ word, cases, labelled }) => {
    const button = element(
      "button",
      { ariaCurrent: word === bench.chosenWord(), onclick: () => choose(word) },
      element("span", { className: "han", lang: "zh-Hant" }, word),
      span("note", `${labelled} / ${cases}`),
    );
    button.dataset.word = word;
    return element("li", {}, button);
  });
  fill($("words"), items.length ? items : [element("li", { className: "note" }, say("noWords"))]);
}

export async function show() {
  const overview = await call("GET", "articles");
  limits = overview.limits;
  drawLimits();
  const items = overview.articles.map(({ id, name, characters }) => {
    const shown = id === "feed" ? say("feed") : name;
    return element(
      "li",
      {},
      element("span", { className: "name", title: shown }, shown),
      span("note", say("characters", { count: characters })),
      element("button", { className: "quiet", ariaLabel: `${say("remove")} ${shown}`, onclick: () => remove(id, shown) }, "✕"),
    );
  });
  fill($("articles"), items);
  $("word-list").hidden = !items.length;
  drawTotal(overview.labels);
  await Promise.all([drawWords(), bench.show({ loaded: items.length > 0, onChange: drawProgress })]);
}

function drawTotal(count) {
  $("label-total").textContent = say("labelTotal", { count });
  for (const button of document.querySelectorAll("[data-export]")) button.disabled = !count;
}

function drawProgress(word, { labelled, cases }, total) {
  drawTotal(total);
  for (const button of $("words").querySelectorAll("button")) {
    button.ariaCurrent = button.dataset.word === word;
    if (button.dataset.word === word) button.lastChild.textContent = `${labelled} / ${cases}`;
  }
}

const choose = reporting(async (word) => {
  await bench.choose(word);
  $("bench").focus({ preventScroll: true });
  $("bench").scrollIntoView({ block: "nearest" });
});

const load = reporting(async (files) => {
  hideAlert();
  const failures = [];
  for (const file of files) {
    $("upload-note").textContent = say("loading", { name: file.name });
    try {
      if (file.size > limits.bytes) throw new Error(say("request_too_large"));
      await call("POST", "articles", { query: { name: file.name }, body: file });
    } catch (error) {
      failures.push(`${file.name}: ${error.message}`);
    }
  }
  if (failures.length) showAlert(failures.join(" "));
  await show();
});

const remove = reporting(async (id, name) => {
  if (!(await ask({ title: say("removeTitle", { name }), note: say("removeNote"), yes: say("remove") }))) return;
  await call("DELETE", `articles/${id}`);
  await show();
});

$("choose-files").onclick = () => $("files").click();
$("files").onchange = () => {
  load([...$("files").files]);
  $("files").value = "";
};
$("paste").onclick = async () => {
  const field = element("textarea", { rows: 8, required: true, lang: "zh-Hant", ariaLabel: say("mandarinText") });
  if (!(await ask({ title: say("pasteTitle"), note: say("pasteNote"), yes: say("load"), field }))) return;
  await load([new File([field.value], [...field.value.trim().split("\n")[0]].slice(0, 20).join(""))]);
};
$("label").ondragover = (event) => event.preventDefault();
$("label").ondrop = (event) => {
  event.preventDefault();
  load([...event.dataTransfer.files]);
};
$("find").oninput = reporting(drawWords);

for (const button of document.querySelectorAll("[data-export]")) {
  button.onclick = reporting(async () => {
    const name = `labels.${button.dataset.export}`;
    const href = URL.createObjectURL(await (await request("GET", `export/${name}`)).blob());
    element("a", { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  });
}

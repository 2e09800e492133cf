// The Snapshots view: each version with its check, and rollback.

import { ask, hideAlert, reporting } from "./dialogs.js";
import { $, element, fill, span } from "./dom.js";
import { language, say } from "./language.js";
import { call } from "./server.js";

const TAGS = { base: "base", published: "passed", refused: "refused", pinned: "wasPinned", unpinned: "wasUnpinned", "rolled back": "rolledBack" };
let drawn = "";

const right = (errorRate) => `${(100 - errorRate).toFixed(1)}%`;

function describe(entry) {
  const when = new Date(1000 * entry.time).toLocaleString(language, { dateStyle: "medium", timeStyle: "medium" });
  const parts = [when];
  if (entry.action === "published") parts.push(say("labelCount", { count: entry.labels }));
  if (entry.refused) parts.push(say("setAside", { count: entry.refused }));
  const [score, baseline] = [right(entry.error_rate), right(entry.previous_error_rate)];
  if (entry.action === "base") parts.push(say("baseResult", { score }));
  if (["published", "refused"].includes(entry.action)) parts.push(say("checkResult", { score, baseline }));
  return parts.join(" · ");
}

function draw(history) {
  const state = language + JSON.stringify(history);
  if (state === drawn) return;
  drawn = state;
  const entries = history.entries.toReversed();
  const current = entries.find(({ files, version }) => files.length && version === history.current);
  const base = entries.find(({ action }) => action === "base")?.version;
  const items = entries.map((entry) => {
    const refused = entry.action === "refused";
    const heading = element(
      "div",
      { className: "row" },
      entry.version && element("code", {}, entry.version),
      span(refused ? "tag bad" : "tag", say(TAGS[entry.action])),
      entry === current && span("tag solid", say("serving")),
    );
    const notes = [describe(entry), entry.note].map((note) => note && element("p", { className: "note" }, note));
    const button = element(
      "button",
      { ariaLabel: `${say("rollBack")} ${entry.version}`, onclick: () => rollBack(entry.version) },
      say("rollBack"),
    );
    const className = entry === current ? "current" : refused ? "refused" : "";
    return element("li", { className }, element("div", {}, heading, ...notes), entry !== current && entry.files[0] === base && button);
  });
  fill($("history"), items);
  $("pinned").hidden = !history.pinned;
}

const rollBack = reporting(async (version) => {
  if (!(await ask({ title: say("rollBackTitle", { version }), note: say("rollBackNote"), yes: say("rollBack") }))) return;
  hideAlert();
  draw(await call("POST", "snapshots/rollback", { json: { version } }));
});

export const show = async () => draw(await call("GET", "snapshots"));

$("unpin").onclick = reporting(async () => draw(await call("DELETE", "snapshots/pin")));

setInterval(() => {
  if (!document.hidden && !$("snapshots").hidden) call("GET", "snapshots", { quiet: true }).then(draw, () => {});
}, 2000);

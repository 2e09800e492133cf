// Starts the page, shows the view that the address names, and watches the outbox.

import { hideAlert, reporting } from "./dialogs.js";
import { $ } from "./dom.js";
import * as label from "./label.js";
import { say, switchLanguage, translatePage } from "./language.js";
import * as listen from "./listen.js";
import { call } from "./server.js";
import * as snapshots from "./snapshots.js";

const VIEWS = { listen, label, snapshots };

const show = reporting(async () => {
  const wanted = location.hash.slice(1);
  const name = Object.hasOwn(VIEWS, wanted) ? wanted : "listen";
  hideAlert();
  translatePage();
  $("language").textContent = say("otherLanguage");
  for (const link of document.querySelectorAll("nav a")) {
    link.ariaCurrent = link.hash === `#${name}` ? "page" : null;
    $(link.hash.slice(1)).hidden = !link.ariaCurrent;
  }
  await VIEWS[name].show();
});

async function watchOutbox() {
  const status = document.hidden ? null : await call("GET", "status", { quiet: true }).catch(() => null);
  if (status) {
    const message = status.stalled && status.waiting ? say("outboxStalled", { count: status.waiting }) : "";
    $("outbox").hidden = !message;
    if ($("outbox").textContent !== message) $("outbox").textContent = message;
  }
  setTimeout(watchOutbox, 3000);
}

$("language").onclick = () => {
  switchLanguage();
  show();
};
addEventListener("hashchange", show);
show();
watchOutbox();

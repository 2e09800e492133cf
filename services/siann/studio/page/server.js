// Calls to the studio's server. It asks for a token when the server wants one, and keeps it for this tab only.

import { ask } from "./dialogs.js";
import { element } from "./dom.js";
import { knows, say } from "./language.js";

const TOKENS = {
  invalid_api_key: { header: "Authorization", prefix: "Bearer ", title: "token" },
  invalid_write_token: { header: "X-Siann-Write-Token", prefix: "", title: "writeToken" },
};
let asking = null;

async function askForToken(code) {
  const { title } = TOKENS[code];
  const field = element("input", { type: "password", required: true, pattern: "[ -~]+", ariaLabel: say(title) });
  const note = say(sessionStorage.getItem(code) ? "wrongToken" : `${title}Note`);
  const given = await ask({ title: say(title), note, yes: say("continue"), field });
  if (given) sessionStorage.setItem(code, field.value.trim());
  return given;
}

function describe({ code, message }) {
  return knows(code) ? say(code, { message }) : message;
}

// `quiet` is for polling, which must not open a dialog.
export async function request(method, path, { json, body, query, signal, quiet } = {}) {
  const headers = json ? { "Content-Type": "application/json" } : {};
  for (const [code, { header, prefix }] of Object.entries(TOKENS)) {
    if (sessionStorage.getItem(code)) headers[header] = prefix + sessionStorage.getItem(code);
  }
  const address = `studio/api/${path}${query ? `?${new URLSearchParams(query)}` : ""}`;
  let response;
  try {
    response = await fetch(address, { method, headers, signal, body: json ? JSON.stringify(json) : body });
  } catch (error) {
    throw error.name === "AbortError" ? error : new Error(say("offline"));
  }
  if (response.ok) return response;
  const { error } = await response.json().catch(() => ({ error: { message: `HTTP ${response.status}` } }));
  if (error.code in TOKENS && !quiet) {
    asking ??= askForToken(error.code).finally(() => (asking = null));
    if (await asking) return request(method, path, { json, body, query, signal });
  }
  throw Object.assign(new Error(describe(error)), { status: response.status });
}

export const call = async (...values) => (await request(...values)).json();

// Yields each line of a JSON Lines reply as it arrives.
export async function* lines(path, options) {
  const reader = (await request("POST", path, options)).body.pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  for (let chunk; !(chunk = await reader.read()).done; ) {
    const whole = (rest + chunk.value).split("\n");
    rest = whole.pop();
    for (const line of whole.map((text) => JSON.parse(text))) {
      if (line.error) throw new Error(describe(line.error));
      yield line;
    }
  }
}

// Builds elements. Strings become text nodes, so a user's text is never parsed as markup.

export const $ = (id) => document.getElementById(id);

export function element(tag, properties = {}, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children.filter((child) => child || child === 0));
  return node;
}

export const span = (className, ...children) => element("span", { className }, ...children);

export function bar(share) {
  const node = span("bar");
  node.style.setProperty("--share", `${100 * share}%`);
  return node;
}

export const percent = (share) => `${Math.round(100 * share)}%`;

// Replaces a list's items. If the focus was on one of its buttons, it stays in that place.
export function fill(list, items) {
  const buttons = () => [...list.querySelectorAll("button")];
  const focused = buttons().indexOf(document.activeElement);
  list.replaceChildren(...items);
  buttons()[focused]?.focus({ preventScroll: true });
}

// Calls `handle` with each key that is pressed in a view and not typed into a field. It returns true to keep the key.
export function onShortcut(view, handle) {
  document.addEventListener("keydown", (event) => {
    const typing = event.target.matches("input:not([type=checkbox]), textarea, select") && event.key !== "Escape";
    const modified = event.ctrlKey || event.metaKey || event.altKey;
    if (view.hidden || $("ask").open || typing || modified || event.isComposing) return;
    // A held key must not label a run of cases unseen.
    if (event.repeat && !event.key.startsWith("Arrow")) return;
    // With an input method such as Zhuyin switched on, only the key's place says which it is.
    const key = /^[\x20-\x7e]+$/.test(event.key) && event.key !== "Process" ? event.key : event.code.replace(/^(Key|Digit)/, "");
    if (handle(key.toLowerCase())) event.preventDefault();
  });
}

// The alert at the top of the page, and the one modal question.

import { $ } from "./dom.js";

export function showAlert(message) {
  $("alert").firstElementChild.textContent = message;
  $("alert").hidden = false;
}

export function hideAlert() {
  $("alert").hidden = true;
}

// Wraps an event handler so that its failure is shown.
export const reporting = (action) => async (...values) => {
  try {
    return await action(...values);
  } catch (error) {
    if (error.name !== "AbortError") showAlert(error.message);
  }
};

// Resolves to whether the user agreed.
export function ask({ title, note, yes, field }) {
  $("ask-title").textContent = title;
  $("ask-note").textContent = note;
  $("ask-yes").textContent = yes;
  $("ask-field").replaceChildren(...(field ? [field] : []));
  const dialog = $("ask");
  dialog.returnValue = "";
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.addEventListener("close", () => resolve(dialog.returnValue === "yes"), { once: true });
  });
}

$("alert").lastElementChild.onclick = hideAlert;

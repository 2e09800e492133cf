// The language of the page: Traditional Chinese or English.

import en from "./en.js";
import zh from "./zh-Hant.js";

const PHRASES = { en, "zh-Hant": zh };
const stored = localStorage.getItem("language");
export let language = stored in PHRASES ? stored : /^(zh|nan)/.test(navigator.language) ? "zh-Hant" : "en";

export const knows = (name) => Object.hasOwn(PHRASES[language], name);

// A phrase is a string with {places}, or a pair of them for a `count` of one and of any other number.
export function say(name, values = {}) {
  const phrase = PHRASES[language][name];
  const form = Array.isArray(phrase) ? phrase[values.count === 1 ? 0 : 1] : phrase;
  return form.replace(/\{(\w+)\}/g, (_, place) => values[place].toLocaleString(language));
}

// The scorers describe their features in English, from a small vocabulary.
export function sayFeature(feature) {
  const terms = Object.entries(PHRASES[language].featureTerms);
  return terms.reduce((text, [english, own]) => text.replaceAll(english, own), feature);
}

export function translatePage() {
  document.documentElement.lang = language;
  document.title = `siann ${say("studio")}`;
  for (const node of document.querySelectorAll("[data-say]")) node.textContent = say(node.dataset.say);
  for (const node of document.querySelectorAll("[data-hint]")) node.placeholder = say(node.dataset.hint);
  for (const node of document.querySelectorAll("[data-name]")) node.ariaLabel = say(node.dataset.name);
}

export function switchLanguage() {
  language = language === "en" ? "zh-Hant" : "en";
  localStorage.setItem("language", language);
}

// Plays speech as it streams in, one utterance at a time.

import { lines } from "./server.js";

const SECONDS_AHEAD = 20;
let context = null;
let current = null;

const wait = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

function decode({ pcm, sample_rate }) {
  const samples = new Int16Array(Uint8Array.from(atob(pcm), (byte) => byte.charCodeAt(0)).buffer);
  const buffer = context.createBuffer(1, Math.max(samples.length, 1), sample_rate);
  buffer.copyToChannel(Float32Array.from(samples, (sample) => sample / 32768), 0);
  return buffer;
}

export const stop = () => current?.abort();
export const pause = () => context.suspend();
export const resume = () => context.resume();

// Resolves when the speech ends or is stopped. `onWord` is given the word being heard, or undefined.
export async function play(json, onWord = () => {}) {
  stop();
  const { signal } = (current = new AbortController());
  // Without this, an iPhone's silent switch mutes the page.
  if (navigator.audioSession) navigator.audioSession.type = "playback";
  context ??= new AudioContext();
  context.resume();
  const output = new GainNode(context);
  output.connect(context.destination);
  signal.onabort = () => output.disconnect();
  const words = [];
  let end = 0;
  const follow = setInterval(() => {
    const now = context.currentTime - (context.outputLatency ?? 0);
    while (words[0]?.until <= now) words.shift();
    if (!signal.aborted) onWord(words[0]?.from <= now ? words[0] : undefined);
  }, 25);
  const until = async (time) => {
    while (context.currentTime < time && !signal.aborted) await wait(50);
  };
  try {
    for await (const part of lines("speak", { json, signal })) {
      const source = new AudioBufferSourceNode(context, { buffer: decode(part) });
      const start = Math.max(end, context.currentTime + 0.05);
      source.connect(output);
      source.start(start);
      end = start + source.buffer.duration;
      words.push(...part.words.map((word) => ({ ...word, from: start + word.start_time, until: start + word.end_time })));
      await until(end - SECONDS_AHEAD);
    }
    await until(end + (context.outputLatency ?? 0));
  } finally {
    clearInterval(follow);
    output.disconnect();
  }
}

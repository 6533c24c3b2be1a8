// Sounds the bell. Browsers keep a page silent until someone has clicked on it, so the wall says when it is.
import { now } from "./clock.js";

const SOUNDS_FOR = 60000;
const PARTIALS = [[660, 0.5], [1320, 0.25], [1780, 0.12], [2640, 0.06]];

const muted = document.getElementById("muted");
const soundings = new Map();
let audio;

function wake() {
  audio ??= Object.assign(new AudioContext(), { onstatechange: showIfMuted });
  audio.resume();
  showIfMuted();
}

function showIfMuted() {
  if (muted) muted.hidden = audio.state === "running";
}

function strike(at) {
  for (const [frequency, loudness] of PARTIALS) {
    const tone = new OscillatorNode(audio, { frequency });
    const fade = new GainNode(audio, { gain: loudness });
    fade.gain.setTargetAtTime(0, at, 0.45);
    tone.connect(fade).connect(audio.destination);
    tone.start(at);
    tone.stop(at + 3);
  }
}

export function soundBells() {
  for (const bell of document.querySelectorAll("[data-sounded]")) {
    const { sounded, kind } = bell.dataset;
    const recent = now() - Date.parse(sounded) < SOUNDS_FOR;
    bell.toggleAttribute("data-ringing", recent);
    if (recent && soundings.has(bell.id) && soundings.get(bell.id) !== sounded && audio?.state === "running") {
      for (let stroke = 0; stroke < (kind === "ring" ? 4 : 2); stroke++) strike(audio.currentTime + 0.7 * stroke);
    }
    soundings.set(bell.id, sounded);
  }
}

if (muted) wake();
if (muted || document.querySelector("[data-sounded]")) {
  for (const gesture of ["click", "keydown"]) addEventListener(gesture, wake);
}

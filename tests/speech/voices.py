"""A stand-in for the browser's speech engine. An utterance lasts until the test ends it."""

import json

STAND_IN = """(() => {
  const engine = new EventTarget();
  let [voices, current] = [%s, null];
  window.heard = [];
  window.speech = {
    refusal: "",
    isSpeaking: () => Boolean(current),
    install(more) {
      voices = [...voices, ...more];
      engine.dispatchEvent(new Event("voiceschanged"));
    },
    finish() {
      const ended = current;
      current = null;
      ended.onend({});
    },
  };
  engine.getVoices = () => voices;
  engine.speak = (utterance) => {
    if (speech.refusal) return setTimeout(() => utterance.onerror({ error: speech.refusal }));
    current = utterance;
    heard.push([utterance.voice.name, utterance.text]);
    setTimeout(() => utterance.onstart({}));
  };
  engine.cancel = () => {
    const cut = current;
    current = null;
    if (cut) setTimeout(() => cut.onerror({ error: "interrupted" }));
  };
  Object.defineProperty(window, "speechSynthesis", { value: engine });
  window.SpeechSynthesisUtterance = class { constructor(text) { this.text = text; } };
})()"""


def voice(lang, *, local=True):
    return {"name": lang if local else f"remote {lang}", "lang": lang, "localService": local}


def with_voices(browser, *voices):
    page = browser.new_page()
    page.add_init_script(STAND_IN % json.dumps(voices))
    return page


def heard(page, count):
    """Each utterance so far, as its voice and its text, once there are this many."""
    return page.evaluate(
        """async (count) => {
          const end = performance.now() + 15000;
          while (heard.length < count && performance.now() < end) {
            await new Promise((resolve) => setTimeout(resolve, 20));
          }
          return heard;
        }""",
        count,
    )

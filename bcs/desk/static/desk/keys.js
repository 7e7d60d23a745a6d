/** The desk without a mouse. */
import { part } from "../ui/dom.js";

/**
 * @param {HTMLInputElement} input
 * @param {import("./cards.js").Cards} cards
 * @param {() => void} onDraftKept
 */
export function listenForKeys(input, cards, onDraftKept) {
  const help = part(document, "#keys", HTMLDialogElement);
  part(document, "#show-keys").addEventListener("click", () => help.showModal());

  const goToUsual = () => (cards.usual ?? part(document, "#cards")).focus();

  // Over a draft the first key of habit only moves the caret, so the second must not send it.
  const writing = part(document, "#writing");
  let lastKey = "";
  writing.addEventListener("focusin", () => {
    lastKey = "";
  });
  writing.addEventListener("keydown", (event) => {
    const isHabit = lastKey === "ArrowLeft" && event.key === "Enter";
    lastKey = event.target instanceof HTMLInputElement ? event.key : "";
    if (!isHabit) return;
    event.preventDefault();
    onDraftKept(); // the focus stays, so that one more Enter sends the draft and no reply
  });

  addEventListener("keydown", (event) => {
    const target = /** @type {HTMLElement} */ (event.target);
    if (target.closest("dialog") || (event.ctrlKey && !event.altKey) || event.metaKey) return;
    const isIdleInput = target === input && !input.value;
    const isTyping = target.matches("input, select, textarea") && !isIdleInput;
    const { buttons } = cards;
    const index = buttons.indexOf(target);

    // Ctrl with Alt is AltGr, which types letters on these keyboards.
    if (event.altKey && !event.ctrlKey && /^Digit[1-9]$/.test(event.code)) {
      document
        .querySelectorAll("a[data-link]")
        [Number(event.code.at(-1)) - 1]?.dispatchEvent(new MouseEvent("click"));
    } else if (isTyping || (event.altKey && !event.ctrlKey)) {
      return;
    } else if (event.key === "?") {
      help.showModal();
    } else if (event.key === "ArrowLeft") {
      // Also from another button, where the focus may have rested since before something came.
      goToUsual();
    } else if (/^Arrow(Down|Up)$/.test(event.key) && target.closest("#cards")) {
      buttons[index + (event.key === "ArrowDown" ? 1 : -1)]?.focus();
    } else if (event.key === "Escape" || (event.key === "ArrowRight" && index >= 0)) {
      input.focus();
    } else if (event.key === "ArrowRight" && cards.due && !event.repeat) {
      cards.due.focus();
    } else {
      if (event.key.length === 1 && event.key !== " ") input.focus();
      return;
    }
    event.preventDefault();
  });
}

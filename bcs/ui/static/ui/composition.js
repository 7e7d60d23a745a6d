/** Enter, Esc and the arrows also arrive while an input method composes a letter. */

/** Keep those keys from every listener of the page. */
export function ignoreKeysWhileComposing() {
  addEventListener("keydown", stopIfComposing, { capture: true });
}

/** @param {KeyboardEvent} event */
function stopIfComposing(event) {
  // Safari ends the composition before it sends the key, which then has only this code.
  if (event.isComposing || event.keyCode === 229) event.stopImmediatePropagation();
}

// Tells of an oversized file before it is sent, and shows that a slow one is being read.

const file = /** @type {HTMLInputElement} */ (document.getElementById("id_file"));
const reading = /** @type {HTMLElement} */ (document.getElementById("reading"));

file.addEventListener("change", () => {
  const isTooLarge = (file.files?.[0]?.size ?? 0) > Number(file.dataset.limit);
  file.setCustomValidity(isTooLarge ? (file.dataset.tooLarge ?? "") : "");
  file.reportValidity();
});
file.form?.addEventListener("submit", () => {
  reading.hidden = false;
});
window.addEventListener("pageshow", () => {
  reading.hidden = true;
});

/**
 * Case and accents away, so that "oriszentpeter" finds "Őriszentpéter" on any keyboard.
 * @param {string} text
 */
export function fold(text) {
  return text
    .normalize("NFKD")
    .toLowerCase()
    .replace(/\p{M}/gu, "")
    .replaceAll("ß", "ss")
    .replaceAll("đ", "d");
}

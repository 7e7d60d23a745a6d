/**
 * The server's clock, kept running here, since a station's computer may have the wrong time.
 * @param {string} pageMadeAt
 */
export function serverClock(pageMadeAt) {
  const error = Date.now() - Date.parse(pageMadeAt);
  return () => new Date(Date.now() - error);
}

/** Keeps today's graph and register current, without moving the reader's place or focus. */

import { part } from "../ui/dom.js";
import { fetchPage } from "./pages.js";

const INTERVAL_MS = 3000;
const PATIENCE_MS = 6000;

async function refresh() {
  const live = part(document, "#live");
  const url = new URL(location.href);
  url.searchParams.set("shown", live.dataset.version ?? "");
  const page = await fetchPage(url, PATIENCE_MS);
  if (!page) return;
  if (page.title !== document.title) {
    location.reload(); // midnight has passed
    return;
  }
  const active = document.activeElement;
  const href = active?.getAttribute("href");
  const focused = href ? `[href="${CSS.escape(href)}"]` : active?.id && `#${active.id}`;
  const hadFocus = live.contains(active);
  const scrolled = Array.from(live.querySelectorAll(".scrolls"), (area) => area.scrollLeft);

  const fresh = part(page, "#live");
  live.replaceWith(fresh);
  for (const [index, area] of fresh.querySelectorAll(".scrolls").entries()) {
    area.scrollLeft = scrolled[index] ?? 0;
  }
  const again = hadFocus && focused && fresh.querySelector(focused);
  if (again instanceof HTMLElement) again.focus({ preventScroll: true });
}

async function keepCurrent() {
  if (!document.hidden) {
    part(document, "#stale").hidden = await refresh().then(
      () => true,
      () => false,
    );
  }
  setTimeout(keepCurrent, INTERVAL_MS);
}

setTimeout(keepCurrent, INTERVAL_MS);

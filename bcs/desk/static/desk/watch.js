/** On every other page: an operator who is reading the register must still hear the desk. */
import { callApi } from "../ui/api.js";
import { part } from "../ui/dom.js";
import { Attention, alarmOf } from "./attention.js";
import { Connection } from "./connection.js";

const banner = part(document, "#watch", HTMLAnchorElement);
const { ok, body } = await callApi("GET", "/links");

if (ok && body.links[0]?.holds_desk) {
  const attention = new Attention();
  new Connection(body.links[0].link, body.links[0].seq, {
    tick: () => attention.tick(),
    state(state) {
      const alarm = alarmOf(state);
      const waitsHere = state.waiting.some((entry) => entry.to === state.station);
      const [elsewhere] = waitsHere ? [] : Object.keys(state.waiting_elsewhere);
      banner.href = `/desk/${elsewhere ?? state.link}`;
      banner.hidden = !alarm;
      attention.raise(alarm, banner.textContent ?? "");
    },
  });
}

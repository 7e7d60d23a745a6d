/** The fallback page: compose a message for the form, and see whether this browser is ready. */
import { serverClock } from "../ui/clock.js";
import { Composer } from "../ui/composer.js";
import { pageData, part } from "../ui/dom.js";
import { prepareStandby } from "./standby.js";

const { catalogue, link, station, now } = pageData("composing");

new Composer(part(document, "#composer"), {
  catalogue,
  link,
  sender: station,
  now: serverClock(now),
  // A server's log keeps the query, so the form has a blank for a telephone number.
  onSubmit: ({ id, type, fields: { phone: _phone, ...fields } }) => {
    location.search = new URLSearchParams({ id, type, ...fields }).toString();
  },
}).input.focus();

prepareStandby().then((isReady) => {
  part(document, isReady ? "#standby-ready" : "#standby-missing").hidden = false;
});

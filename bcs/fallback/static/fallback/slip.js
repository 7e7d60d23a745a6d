/** The page of one message's form: reading it aloud. */
import { pageData, part } from "../ui/dom.js";
import { Telephone } from "./telephone.js";

const { catalogue, values, link, sender, languages, strings } = pageData("speech");
const message = { type: catalogue.types[0], grammar: catalogue.grammar, values, link, sender };
new Telephone(part(document, "#speaker"), strings, () => message).offer(languages);

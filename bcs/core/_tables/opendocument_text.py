"""The paragraphs and lists of an OpenDocument file."""

import re
from collections.abc import Callable, Sequence
from xml.etree.ElementTree import Element

from bcs.core._tables import faults
from bcs.core._tables.archive import is_true, within
from bcs.core._tables.building import Allowance, Words
from bcs.core._tables.numerals import raised
from bcs.core._tables.opendocument_styles import Counter, Look, Styles, fault

SHAPES = {"frame", "custom-shape", "rect", "ellipse", "line", "g", "control", "path", "polygon"}
_UNREAD = {"annotation", "annotation-end", "number", "tracked-changes", "detective", "ruby-text"}
_CONDITIONAL = {"hidden-text", "hidden-paragraph", "conditional-text"}


def fault_of_section(element: Element) -> str:
    is_hidden = element.tag == "section" and element.get("display", "true") != "true"
    return faults.hidden() if is_hidden else ""


class TextReader:
    def __init__(
        self, styles: Styles, allowance: Allowance, read_table: Callable[[Element, str], None]
    ) -> None:
        self._styles, self._allowance, self._read_table = styles, allowance, read_table
        self._open_changes: set[str | None] = set()  # an insertion may run through many cells
        self._by_id: dict[str, Counter] = {}
        self._by_style: dict[str, Counter] = {}
        self._outline = Counter()

    def read(self, element: Element, words: Words, looks: Sequence[Look], outer: str = "") -> None:
        """`outer` is the fault of whatever holds the element."""
        tag = element.tag
        if tag in ("change", "change-start", "change-end"):
            self._change(element, words)
        elif tag == "list":
            name = element.get("style-name") or self._list_style_in(element)
            self._list(element, self._counter(element, name), name, 1, words, looks, outer)
        elif tag == "table" or tag in SHAPES:
            words.object(faults.embedded())
            found = within(element, {"table", "p", "h"}) if tag != "table" else [(element, ())]
            for child, wrappers in found:
                if child.tag == "table":
                    self._read_table(child, outer or "".join(map(fault_of_section, wrappers[:1])))
                else:
                    words.parts += ["\n", *child.itertext(), "\n"]
        elif tag == "note":
            words.has_footnote = True
        elif tag in ("p", "h"):
            self._paragraph(element, words, looks, outer)
        elif tag not in _UNREAD:
            self._inline(element, words, looks, outer or fault_of_section(element))

    def _paragraph(self, element: Element, words: Words, looks: Sequence[Look], outer: str) -> None:
        name = element.get("style-name", "")
        looks = [*looks, self._styles.look("paragraph", name)]
        if self._styles.has_concealing_condition("paragraph", name, looks):
            outer = outer or faults.conditional()
        is_outlined = element.tag == "h" and "list-style-name" not in looks[-1]
        if is_outlined and "" in self._styles.lists and not is_true(element.get("is-list-header")):
            depth, restart = int(element.get("outline-level", "1")), element.get("start-value")
            self._label(self._outline.count(self._styles.lists[""], depth, restart), words, looks)
        self._inline(element, words, looks, outer)
        words.parts.append("\n")

    def _inline(self, element: Element, words: Words, looks: Sequence[Look], outer: str) -> None:
        text = element.text or ""
        match element.tag:
            case "span" | "a":
                looks = [*looks, self._styles.look("text", element.get("style-name", "-"))]
            case "s":
                text = " " * min(int(element.get("c", "1")), 3)
            case "tab":
                text = faults.BLANK if any(each.get("leader") for each in looks) else "   "
            case "line-break":
                text = "\n"
            case "placeholder":
                words.object(faults.computed())
            case tag if tag in _CONDITIONAL or element.get("display") == "none":
                words.object(faults.hidden())
        self._add(text, words, looks, outer, is_typed=element.tag in ("s", "tab", "line-break"))
        for child in element:
            self.read(child, words, looks, outer)
            self._add(child.tail or "", words, looks, outer)

    def _add(
        self, text: str, words: Words, looks: Sequence[Look], outer: str, *, is_typed: bool = False
    ) -> None:
        if not text:
            return
        lines = [each["text-underline-style"] for each in looks if "text-underline-style" in each]
        if not is_typed:  # a line break in the XML is only a space
            text = text.replace("\n", " ").replace("\u2011", "-")
        elif text.startswith("  "):
            text = faults.BLANK if lines and lines[-1] != "none" else " "
        if text.strip():
            words.object(outer or (faults.tracked() if self._open_changes else ""))
        words.object(fault(text, looks))
        is_raised = re.match("super|[1-9]", looks[-1].get("text-position", "")) if looks else None
        words.parts.append(raised(text) if is_raised else text)

    def _change(self, element: Element, words: Words) -> None:
        words.object(faults.tracked())
        if element.tag == "change-start":
            self._open_changes.add(element.get("change-id"))
            self._allowance.spend(steps=10)
        else:
            self._open_changes.discard(element.get("change-id"))

    def _list_style_in(self, element: Element) -> str:
        names = (each.get("style-name") for each in element.iter("p"))
        return self._styles.look("paragraph", next(names, "")).get("list-style-name", "-")

    def _counter(self, element: Element, name: str) -> Counter:
        self._allowance.spend(steps=20)
        counter = self._by_id.get(element.get("continue-list", ""))
        if counter is None and is_true(element.get("continue-numbering")):
            counter = self._by_style.get(name)
        self._by_style[name] = self._by_id[element.get("id", "-")] = counter or Counter()
        return self._by_style[name]

    def _list(
        self,
        element: Element,
        counter: Counter,
        name: str,
        depth: int,
        words: Words,
        looks: Sequence[Look],
        outer: str,
    ) -> None:
        for item in element:
            paragraphs = [each for each in item if each.tag in ("p", "h", "list")]
            if item.tag == "list-item" and paragraphs and paragraphs[0].tag != "list":
                style = self._styles.lists.get(item.get("style-override", name))
                own = self._styles.look("paragraph", paragraphs[0].get("style-name"))
                label = counter.count(style, depth, item.get("start-value"))
                self._label(label, words, [*looks, own])
                words.object(outer if label else "")
            for child in item:
                if child.tag == "list":
                    self._list(child, counter, name, depth + 1, words, looks, outer)
                else:
                    self.read(child, words, looks, outer)

    def _label(self, label: str | None, words: Words, looks: Sequence[Look]) -> None:
        if label is None:
            words.object(faults.unknown_number())
        elif label:
            words.object(fault(label, looks))
            words.number(label)

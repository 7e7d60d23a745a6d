"""Prints the state diagram of docs/rules.md, drawn by running the rules."""

from collections import defaultdict
from collections.abc import Iterator

from bcs.rules import Line, Message
from tests.safety import plans
from tests.safety.alphabet import BANKED, PLAIN, WORK_TRIP, Bound, alphabet
from tests.safety.states import RuleStates


def _changes(line: Line, bound: Bound) -> Iterator[tuple[str, str, str]]:
    events = [each for each in alphabet(line, bound) if not getattr(each, "insisted", False)]
    rules = RuleStates(line, bound, events)
    reached, seen = [0], {0}
    for number in reached:  # the list grows as states are found
        for index, event in enumerate(events):
            if (following := rules.after(number, index)) is None:
                continue
            before, after = rules.states[number].section, rules.states[following].section
            if before != after:
                name = event.act if isinstance(event, Message) else "revocation acknowledged"
                yield before, after, name
            if (following := rules.without_last_cleared(following)) not in seen:
                seen.add(following)
                reached.append(following)


def diagram() -> str:
    """Every regular event of an untroubled run that takes the section to another state."""
    line = plans.line("hodos", conditional_acceptance=True, running_signal=True)
    bound = Bound((PLAIN, BANKED, WORK_TRIP), shunting=True)
    arrows: dict[tuple[str, str], set[str]] = defaultdict(set)
    for before, after, name in _changes(line, bound):
        arrows[before, after].add(name)
    rows = [
        f"    {before} --> {after}: {', '.join(sorted(names))}"
        for (before, after), names in sorted(arrows.items())
    ]
    return "\n".join(["```mermaid", "stateDiagram-v2", "    [*] --> free", *rows, "```"])

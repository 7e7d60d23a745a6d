"""Prints the state diagram of docs/rules.md, drawn by running the rules."""

from collections import defaultdict

from bcs.rules import Message
from benchmarks.safety import plans
from benchmarks.safety.alphabet import BANKED, PLAIN, WORK_TRIP, Bound, alphabet
from benchmarks.safety.search import RuleStates


def diagram() -> str:
    """Every regular event that takes the section from one state to another."""
    line = plans.line("hodos", conditional_acceptance=True, running_signal=True)
    bound = Bound((PLAIN, BANKED, WORK_TRIP), (), open_matters=1)
    events = [each for each in alphabet(line, bound) if not getattr(each, "insisted", False)]
    rules = RuleStates(line, bound, events)
    arrows: dict[tuple[str, str], set[str]] = defaultdict(set)
    for number, state in enumerate(rules.states):  # the list grows as states are found
        for index, following in rules.accepted(number):
            event, section = events[index], rules.states[following].section
            if section != state.section:
                name = event.act if isinstance(event, Message) else "revocation acknowledged"
                arrows[state.section, section].add(name)
    rows = [
        f"    {before} --> {after}: {', '.join(sorted(names))}"
        for (before, after), names in sorted(arrows.items())
    ]
    return "\n".join(["```mermaid", "stateDiagram-v2", "    [*] --> free", *rows, "```"])


if __name__ == "__main__":
    print(diagram())

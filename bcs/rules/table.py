"""The rules, one row for each act. The rows are in `_rows/`, by subject.

Theory of operation
-------------------

A link's `State` lists what is open: requests, permissions, trains on the line, closures and so on.
Each of these *items* was begun by a journal entry, and stays until another entry ends it. Every
message type names an *act* (`acts.py`), and the row for that act in `RULES` says three things:

    subject   Which open item the message is about, if any.             subjects.py
    guards    What must be true for it to be accepted.                  guards/
    effect    The next state.                                           effects/

For a grant, the subject is the neighbour's request for that train. The guards want that request to
be open and the section free, and the effect replaces the request by a permission.

`engine.py` uses a row in two steps. `decide` runs the guards once, when the message is sent, and
the first that fails gives the refusal. `apply` runs the effect then, and again whenever the journal
is replayed. So an effect reads no settings, clock or history: what it needs of those, `decide`
stores with the entry as *marks* (`marks.py`). To change what an effect does to stored entries,
raise `RULES_VERSION` and keep the old row, as `version1.py` does.

A message can be stored although a guard fails: an emergency always is, a recorded message has
happened already, and an operator may insist on a report. The entry is then flagged as a *conflict*.
A conflict may restrict the line but never free it, which `releases` and `in_conflict` see to.

A message to a party without a desk, such as a driver, also opens a *call*, which stays open until
the party reads it back correctly or the operator gives up. What such a message restricts belongs in
`effect`, and what it frees in `when_read_back`.

Everything else is derived. The headline and the reminders are functions of the state, and an offer
is a message that has been tried against `decide`. `tests/safety/` searches every state that this
table can reach.
"""

from collections.abc import Mapping

from bcs.rules._rows import news, parties, restrictions, runs
from bcs.rules._rows.rule import TRACK
from bcs.rules._rows.rule import Effect as Effect
from bcs.rules._rows.rule import Rule as Rule
from bcs.rules.acts import Act, acts_where
from bcs.rules.guards import wording

RULES: Mapping[Act, Rule] = {
    **news.ROWS,
    **runs.ROWS,
    **restrictions.ROWS,
    **parties.ROWS,
    # These have their rows in `_places/table.py`, the table of a link with a passing place
    **dict.fromkeys(
        acts_where(lambda spec: spec.needs_a_place),
        Rule(wording=(*TRACK, wording.link_has_a_place)),
    ),
}

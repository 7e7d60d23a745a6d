"""The controller and an outer desk in front of the pure rules, on a link with a passing place."""

from bcs import rules
from bcs.rules import Line, Proposal, ProposalAnswer, Signature
from bcs.rules.acts import CROSSING_ORDERS
from bcs.rules.headlines import place_headline, section_headline
from tests.rules.playing import Play

VAC, DIO, DRE = "vac", "dio", "dre"
NAMES = {VAC: ["Vác"], DIO: ["Diósjenő"], DRE: ["Drégelypalánk"]}
SETTINGS = {"controller": DIO, "check_in": True, "running_minutes": 15}
S = "station=Szokolya"
SIGNAL = f"{S} limit=signal"
HEARD = "read_back_right"


def asked(train=102, limit=""):
    return f"dio check_in train={train}; vac request train={train} {limit}"


def granted(train=102, limit=""):
    """At Vác, with all that it needs for its authority."""
    grant = f"dio grant train={train} {limit}"
    return f"{asked(train)}; {grant}; vac keys_checked train={train}"


def ready(train=103):
    """The same at Diósjenő."""
    return f"dio check_in train={train}; dio keys_checked train={train}"


def sent(train=102, limit=S):
    """Even trains leave Vác, and odd ones Diósjenő."""
    desk, before = (DIO, ready(train)) if train % 2 else (VAC, granted(train))
    return f"{before}; {desk} authority train={train} {limit}; {desk} {HEARD} train={train}"


def at_place(train=102):
    return f"{sent(train)}; dio arrived_at_place train={train} {S}"


def accepted(train=103):
    return f"dio request train={train}; vac grant train={train}"


def sent_on(train=102):
    before, end = (f"{accepted(train)}; ", "Vác") if train % 2 else ("", "Diósjenő")
    return f"{before}dio authority train={train} station={end}; dio {HEARD} train={train}"


def admitted(train):
    return f"dio admit train={train} {S}; dio {HEARD} train={train}"


BOTH_IN = (
    f"{at_place(102)}; {sent(103, SIGNAL)}; {admitted(103)}; dio arrived_at_place train=103 {S}"
)


def _signature(act, variant=""):
    spec = rules.ACTS[act]
    further = ("station", "limit") if act in (rules.Act.REQUEST, rules.Act.GRANT) else ()
    fields = {*spec.needs, *spec.reads, *further} - ({"time"} if further else set())
    return Signature(f"{act} {variant}".strip(), act, variant, frozenset(fields))


SIGNATURES = [
    *(_signature(act) for act in rules.Act if act != rules.Act.CROSSING_ORDER),
    *(
        _signature(rules.Act.CROSSING_ORDER, variant)
        for variant in sorted({each for pair in CROSSING_ORDERS.values() for each in pair})
    ),
]


class Dispatch(Play):
    """Vác–Szokolya–Diósjenő, unless another outer desk and place are given."""

    def __init__(self, script="", outer=VAC, places=None, **settings):
        super().__init__()
        own = {**SETTINGS, "places": places or {"Szokolya": {}}, **settings}
        ends = (VAC, DIO) if outer == VAC else (DIO, outer)
        self.line = Line.build(ends, "Europe/Budapest", own, NAMES)
        self.send(script)

    def confirm(self):
        for desk in self.line.stations:
            assert self.do(rules.Confirmation, desk) is None
        return self

    def headlines(self, *unstaffed):
        """Of the first section, the place and the second section."""
        first, second = (
            section_headline(self.line, self.state, end, self.now, unstaffed)
            for end in self.line.stations
        )
        return f"{first} {place_headline(self.state)} {second}"

    def held(self):
        return sorted((each.train, each.section, each.limit) for each in self.state.authorities)

    def standing(self):
        return [each.train for each in self.state.stays]

    def propose(self, *claims, **details):
        """Each claim as `102 at_place dio`."""
        keys = ("train", "where", "towards")
        said = tuple(dict(zip(keys, [*each.split(), ""], strict=False)) for each in claims)
        return self.do(Proposal, DIO, whereabouts=said, **details)

    def correct(self, *claims, **details):
        assert self.propose(*claims, **details) is None
        assert self.do(ProposalAnswer, self.line.outer, about=self.seq, confirmed=True) is None
        return self

    def replies(self, desk):
        return rules.replies(self.line, self.state, desk, SIGNATURES, self.now)

    def offered(self, desk, routine=True):
        return [
            " ".join([each.key, *filter(None, map(each.values.get, ("train", "station", "limit")))])
            for each in self.replies(desk).offers
            if each.routine == routine
        ]


def northern(script=""):
    places = {"Nagyoroszi": {"no_passing_towards": [DRE]}}
    return Dispatch(script, DRE, places)

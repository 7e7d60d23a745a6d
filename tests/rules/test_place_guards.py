"""What a link with a passing place refuses, and the proof that no guard can go unnoticed."""

from functools import cache

from bcs import rules
from bcs.rules import Act, Outage, Refusal
from bcs.rules._places.table import RULES
from bcs.rules.table import RULES as PLAIN
from tests.rules.dispatching import (
    BOTH_IN,
    DIO,
    HEARD,
    SIGNAL,
    VAC,
    Dispatch,
    S,
    asked,
    at_place,
    granted,
    ready,
    sent,
    sent_on,
)
from tests.rules.playing import SHUNT
from tests.rules.test_guards import weakened

OUT_OF_ORDER = "recorded_out_of_order"
WORK = "work_permitted variant=keys place=Szokolya name=Kiss from_time=+0 to_time=+15"
ONWARD = "dio authority train=102 station=Diósjenő"
PAIR = f"train=102 other_train=103 {S}"
CROSS = f"dio crossing {PAIR}"
ARRIVAL = f"dio arrived_at_place train=102 {S}"
STAY_AT_VAC = "vac authority_withdrawn train=102 station=Vác"
KEYS_OUT = f"dio check_in train=9; dio key_release train=9 {S}; dio {HEARD} train=9"
STARTER = f"{KEYS_OUT}; dio key_release_ended train=9 {S}"
FAILED = f"{sent()}; dio train_failed train=102"
HELP_ASKED = f"{FAILED}; vac request_assistance train=102"
HELP_AGREED = f"{HELP_ASKED}; dio grant_assistance train=102"
SHUNTING = f"vac request_shunting {SHUNT}; dio grant_shunting {SHUNT}"
SHUNTING_INSIDE = f"dio request_shunting {SHUNT}; vac grant_shunting {SHUNT}"

# Each of these messages would be accepted after its script.
REQUEST = ("", "vac request train=102")
GRANT = (asked(), "dio grant train=102")
GRANT_INTO = (asked(), "dio grant train=102 limit=station")
START = (granted(), f"vac authority train=102 {S}")
START_INSIDE = (ready(), f"dio authority train=103 {S}")
GO_ON = (at_place(), ONWARD)
ADMIT = (sent(102, SIGNAL), f"dio admit train=102 {S}")
PASS = (sent(), f"dio leave_to_pass train=102 {S}")
WITHDRAW = (sent(), STAY_AT_VAC)
DEPART = (sent(), "vac departed train=102")
STOP = (sent(102, SIGNAL), f"dio stopped_at_signal train=102 {S}")
ARRIVE_THERE = (sent(), ARRIVAL)
LEAVE = (f"{at_place()}; {sent_on()}", f"dio left_place train=102 {S}")
ARRIVE = (f"{at_place()}; {sent_on()}", "dio arrived train=102")
SET_BACK = (FAILED, "vac set_back train=102")
CROSSING = ("", CROSS)
DROP = (CROSS, f"dio crossing_dropped {PAIR}")
ORDER = (f"{CROSS} variant=unplanned", f"vac crossing_order {PAIR} variant=crossing-first")
DELIVER = (ORDER[0], f"vac order_delivered {PAIR} order=1 variant=crossing-first")
NO_ORDER = (DROP[1], "dio order_withdrawn train=102")
RELEASE = (at_place(), f"dio key_release train=102 {S}")
LOCK = (KEYS_OUT, f"dio key_release_ended train=9 {S}")
STABLE = (at_place(), f"dio stabled train=102 {S}")
ASK_TO_SHUNT = ("", f"vac request_shunting {SHUNT}")
LET_SHUNT = (ASK_TO_SHUNT[1], f"dio grant_shunting {SHUNT}")
ASK_TO_HELP = (FAILED, "vac request_assistance train=102")
LET_HELP = (HELP_ASKED, "dio grant_assistance train=102")
HELP = (HELP_AGREED, "vac assistant_departed train=102")

ENTERING = (GRANT_INTO, START, ADMIT)
LETTING_RUN = (GRANT, START, START_INSIDE, GO_ON, PASS)
INTO_A_SECTION = (*LETTING_RUN, REQUEST, ADMIT, DEPART, ASK_TO_SHUNT, LET_SHUNT)
HELPING = (ASK_TO_HELP, LET_HELP, HELP)
OF_THE_PLACE = (ADMIT, PASS, STOP, ARRIVE_THERE, LEAVE, CROSSING, DROP, RELEASE, LOCK, STABLE)


def after(news, code, *steps):
    """The news comes between each script and its message. It is told, whatever stood against it."""
    return [(f"{script}; {news}", message, code) for script, message in steps]


def reworded(old, new, code, *steps):
    return [(script, message.replace(old, new, 1), code) for script, message in steps]


def with_words(words, code, *steps):
    return [(script, f"{message} {words}", code) for script, message in steps]


CASES = [
    # Whatever holds a train on a plain link
    *after("vac emergency", "danger", *INTO_A_SECTION, RELEASE),
    *after("vac stop_train train=102", "train_stopped", GRANT, START, GO_ON, ADMIT, PASS),
    *after("dio unplanned_closure", "line_closed", *INTO_A_SECTION),
    *after("dio train_stopped train=7", "section_held", *INTO_A_SECTION),
    *after(f"vac authority train=8 {S}", "section_held", *HELPING),
    *after("outage", "state_unconfirmed", *LETTING_RUN, ADMIT, RELEASE, LET_SHUNT),
    *after("dio service_break", "service_break", *LETTING_RUN, REQUEST, ASK_TO_SHUNT, LET_SHUNT),
    *with_words("alone", "neighbour_off_duty", REQUEST, GRANT, START, ASK_TO_SHUNT, LET_SHUNT),
    *after("dio single_voltage voltage=3kv", "single_voltage", *LETTING_RUN),
    *after("dio order_requested train=102", "order_not_delivered", GRANT, START, GO_ON, PASS),
    *after("dio gang_out km=1.000", "pre_advice_needed", *LETTING_RUN, REQUEST),
    *after("dio order_dictated train=102", "order_not_read_back", GRANT, START, GO_ON, ADMIT, PASS),
    (SHUNTING, "vac request train=102", "section_shunting"),
    (f"{at_place()}; {SHUNTING_INSIDE}", ONWARD, "section_shunting"),
    (granted(), "vac request train=104", "section_reserved"),
    *with_words("time=+30", "request_too_early", REQUEST),
    *after(REQUEST[1], "already_requested", REQUEST),
    *after("; ".join(f"vac request train={n}" for n in (2, 4, 6)), "too_many_requests", REQUEST),
    ("dio check_in train=102", GRANT[1], "no_request"),
    *with_words("variant=urgent", "wrong_reply", GRANT),
    (REQUEST[1], GRANT[1], "not_checked_in"),
    *with_words("witness=Vác", "witness_is_involved", GRANT),
    (*GRANT, "witness_needed", {"witness": True}),
    *((*step, "not_ready", {"train_ready": True}) for step in (REQUEST, START_INSIDE)),
    *with_words("time=+9", "time_in_future", DEPART, ARRIVE_THERE, LEAVE, LOCK),
    *after(ASK_TO_SHUNT[1], "shunting_already_requested", ASK_TO_SHUNT),
    ("", LET_SHUNT[1], "no_shunting_request"),
    *reworded("69.100", "69.200", "values_differ", LET_SHUNT),
    *after(
        "dio train_incomplete train=102", "train_incomplete", ARRIVE_THERE, LEAVE, ARRIVE, SET_BACK
    ),
    *(
        ("", f"vac {act} train=102", "not_with_a_place")
        for act in (
            *("request_banker", "grant_banker", "banker_returned", "request_trip", "grant_trip"),
            *("request_conditional", "grant_conditional", "running_signal", "block_clear"),
        )
    ),
    # Who says it, and of which place
    *reworded("dio ", "vac ", "not_the_controller", *OF_THE_PLACE, GO_ON, NO_ORDER),
    *reworded(S, "station=Vác", "not_the_passing_place", *OF_THE_PLACE, ORDER, DELIVER),
    *reworded(S, "station=Nógrád", "unknown_place", START),
    *reworded("Vác", "Vác-DCM", "unknown_place", WITHDRAW),
    *reworded("station=Vác", SIGNAL, "not_the_controller", WITHDRAW),
    *with_words(S, "not_your_station", DEPART, ARRIVE),
    *with_words(S, "not_the_controller", SET_BACK),
    *with_words("station=Diósjenő", "not_your_station", SET_BACK),
    *with_words("station=Diósjenő", "place_not_next", REQUEST, GRANT),
    *with_words("limit=signal", "no_check_signal", GO_ON, WITHDRAW),
    (
        f"{at_place(103)}; dio request train=103",
        "vac grant train=103 limit=signal",
        "no_check_signal",
    ),
    # Where the train is
    ("dio keys_checked train=103", START_INSIDE[1], "authority_without_check_in"),
    (granted(), f"dio authority train=102 {S}", "train_elsewhere"),
    ("dio check_in train=103 place=Vác", START_INSIDE[1], "train_elsewhere"),
    (sent(), START[1], "train_elsewhere"),
    *with_words("elsewhere=Nagyoroszi", "train_elsewhere", START_INSIDE, RELEASE),
    (sent(), ONWARD, "train_elsewhere"),
    ("dio check_in train=102", ONWARD, "train_not_at_place"),
    (granted(), "vac authority train=102 station=Diósjenő", "place_not_next"),
    (ready(), "dio authority train=103 station=Vác", "place_not_next"),
    (at_place(), f"dio authority train=102 {S}", "place_not_next"),
    (at_place(103), "dio authority train=103 station=Diósjenő", "place_not_next"),
    (at_place(), REQUEST[1], "train_elsewhere"),
    (at_place(), "dio request train=102", "train_elsewhere"),
    (ready(), "dio request train=103", "train_not_approaching"),
    (f"{at_place(101)}; {sent(103, SIGNAL)}", "dio request train=103", "train_ahead"),
    (
        f"{asked()}; dio keys_checked train=102; dio authority train=102 {S}",
        GRANT[1],
        "train_elsewhere",
    ),
    (at_place(), "dio keys_checked train=102", "train_elsewhere"),
    *reworded("102", "120", "train_not_approaching", ADMIT, PASS, STOP, ARRIVE_THERE),
    *reworded("102", "120", "no_authority", WITHDRAW, DEPART, LEAVE, ARRIVE, SET_BACK),
    (sent(), "dio arrived train=102", "no_authority"),
    (sent(), "vac arrived train=102", "no_authority"),
    (sent(), f"dio authority_withdrawn train=102 {S}", "no_authority"),
    (sent(102, SIGNAL), f"dio authority_withdrawn train=102 {SIGNAL}", "no_authority"),
    *(("dio train_stopped train=102", step[1], "train_on_line") for step in (ADMIT, PASS)),
    (sent(), ADMIT[1], "already_admitted"),
    *((sent(102, SIGNAL), step[1], "no_leave_to_enter") for step in (PASS, ARRIVE_THERE)),
    *after(PASS[1], "already_authorised", PASS),
    *after(ONWARD, "already_authorised", STABLE),
    (sent(), "dio revoke train=102", "already_authorised"),
    *after(STAY_AT_VAC, "withdrawal_pending", ADMIT, PASS, DEPART),
    *after(DEPART[1], "already_left", WITHDRAW),
    (
        f"{sent(102, SIGNAL)}; later; {ADMIT[1]}",
        f"dio authority_withdrawn train=102 {SIGNAL} recorded ago=2",
        OUT_OF_ORDER,
    ),
    *(
        (f"{sent(102, SIGNAL)}; later; {ADMIT[1]}; {more}", f"{text} recorded ago=2", OUT_OF_ORDER)
        for more, text in (("", ARRIVAL), (DEPART[1], SET_BACK[1]))
    ),
    *(
        (f"{PASS[0]}; {PASS[1]}; later; {DEPART[1]}", f"{text} recorded ago=2", OUT_OF_ORDER)
        for text in (LEAVE[1], ARRIVE[1])
    ),
    (sent(), SET_BACK[1], "authority_still_held"),
    (sent(), STABLE[1], "train_not_at_place"),
    (sent(), "dio order_dictated train=102", "train_is_moving"),
    # The desks' permission, and the keys
    (f"{asked()}; vac keys_checked train=102", START[1], "no_permission"),
    *after("dio revoke train=102", "permission_revoked", START),
    *after("vac not_departing train=102", "permission_void", START),
    (granted(102, "limit=signal"), START[1], "beyond_permission"),
    (sent(103), f"dio leave_to_pass train=103 {S}", "no_permission"),
    (f"{asked()}; {GRANT[1]}; dio keys_checked train=102", START[1], "keys_not_checked"),
    *after(KEYS_OUT, "keys_released", *LETTING_RUN, ADMIT, RELEASE, *HELPING),
    (at_place(), f"dio key_release_ended train=102 {S}", "keys_not_released"),
    *after(sent(103, SIGNAL), "train_near_the_points", RELEASE),
    *after(granted(104), "train_near_the_points", RELEASE),
    *after(ONWARD, "train_near_the_points", RELEASE),
    *after(f"{ONWARD}; dio train_failed train=102", "train_near_the_points", RELEASE),
    (f"dio {WORK}", "dio work_ended place=Szokolya", "no_work_permit"),
    ("", f"dio key_release train=9 {S}", "authority_without_check_in"),
    (ready(), f"dio key_release train=103 {S}", "train_elsewhere"),
    (f"{BOTH_IN}; dio check_in train=9", f"dio key_release train=9 {S}", "place_full"),
    (sent(), f"dio {WORK}", "train_near_the_points"),
    (f"{ready()}; dio {WORK}", START_INSIDE[1], "keys_out_for_work"),
    ("", f"vac {WORK}", "not_the_controller"),
    ("", f"dio {WORK.replace('Szokolya', 'Vác')}", "keys_of_another_place"),
    # Entering the place
    *after(sent(103), "other_train_entering", *ENTERING),
    (f"{granted(102, 'limit=station')}; {ready()}", START_INSIDE[1], "other_train_entering"),
    *((f"{at_place(100)}; {script}", message, "train_ahead") for script, message in ENTERING),
    *((f"{at_place(103)}; {s}", message, "second_must_stop") for s, message in (GRANT_INTO, START)),
    (f"{at_place(103)}; {asked(102, 'limit=station')}", GRANT[1], "second_must_stop"),
    (f"{at_place(103)}; {ADMIT[0]}; {ADMIT[1]}", PASS[1], "second_must_stop"),
    *after(f"dio crossing train=103 other_train=102 {S}", "not_its_turn", *ENTERING),
    *after(
        f"dio arrived_at_place train=7 {S}; dio arrived_at_place train=9 {S}", "place_full", ADMIT
    ),
    (f"{BOTH_IN}; {sent(105, SIGNAL)}; {asked(104)}", "dio grant train=104", "would_lock_up"),
    (
        f"{BOTH_IN}; {granted(104)}; {ready(105)}",
        f"dio authority train=105 {SIGNAL}",
        "would_lock_up",
    ),
    (
        f"{sent(103, SIGNAL)}; {asked()}",
        GRANT[1],
        "would_lock_up",
        {"places": {"Szokolya": {"tracks": 1}}},
    ),
    (f"{STARTER}; {sent(103, SIGNAL)}; {asked()}", GRANT[1], "would_lock_up"),
    (f"{STARTER}; {ADMIT[0]}", ADMIT[1], "track_in_doubt"),
    (*PASS, "passing_forbidden", {"places": {"Szokolya": {"no_passing_towards": [DIO]}}}),
    # Crossings
    *after(CROSS, "crossing_not_done", GO_ON, PASS),
    (
        f"{at_place(103)}; dio request train=103; dio crossing train=103 other_train=102 {S}",
        "vac grant train=103",
        "crossing_not_done",
    ),
    *after(DROP[1], "crossing_order_owed", START, GO_ON, ADMIT, PASS),
    *reworded("first", "second", "no_crossing_order", ORDER),
    *reworded("103", "105", "no_crossing_order", ORDER),
    *reworded("103", "102", "not_opposing", CROSSING, DROP),
    (f"{at_place()}; {sent(104, SIGNAL)}", CROSS.replace("103", "104"), "not_opposing"),
    (*CROSSING, "no_room_to_cross", {"places": {"Szokolya": {"tracks": 1}}}),
    *after(CROSS, "crossing_known", CROSSING),
    *((script, CROSS, "crossing_too_late") for script in (sent(103), at_place(103), LEAVE[0])),
    # Help, closures and breaks
    *(
        ("", f"dio {closure} elsewhere=Diósjenő–Nagyoroszi", "section_of_another_link")
        for closure in ("planned_closure order=7", "unplanned_closure")
    ),
    *with_words("variant=into-closure", "section_not_closed", REQUEST, START_INSIDE, GO_ON),
    (
        "dio unplanned_closure between=Vác and=Szokolya",
        "dio unplanned_closure_ended between=Szokolya and=Szokolya",
        "no_such_closure",
    ),
    (FAILED, "dio request_assistance train=102", "help_from_other_end"),
    (
        f"{FAILED}; dio request_assistance train=102",
        "vac grant_assistance train=102",
        "help_from_other_end",
    ),
    (
        f"{FAILED}; vac grant_assistance train=102",
        "dio assistant_departed train=102",
        "help_from_other_end",
    ),
    (f"{HELP_AGREED}; {HELP[1]}", "dio assistant_arrived train=102", "not_yours_to_report"),
    *((script, "dio planned_closure order=7", "section_held") for script in (sent(), sent(103))),
    ("dio planned_closure order=7", "dio planned_closure order=7", "closure_already_begun"),
    (granted(), "dio planned_closure order=7", "section_reserved"),
    *((script, "vac service_break", "section_held") for script in (sent(103), at_place())),
]


def _play(script, settings):
    """What the rules would refuse comes as a record, after which the desks confirm the state."""
    play = Dispatch(**settings)
    for text in filter(None, script.split("; ")):
        if text == "outage":
            play.do(Outage, VAC)
        elif text == "later":
            play.later(5)
        elif isinstance(play.submit(play.message(text)), Refusal):
            play.conflict(f"{text} recorded")
            play.confirm()
    return play


@cache
def _situations():
    return [
        (play := _play(script, *settings or [{}]), play.message(text), code)
        for script, text, code, *settings in CASES
    ]


def _answer(play, message):
    verdict = rules.decide(play.line, play.state, message, play.now)
    return getattr(getattr(verdict, "conflict", verdict), "code", None)


def test_each_message_is_refused_for_its_reason():
    wrong = [
        (case, _answer(play, message))
        for case, (play, message, code) in zip(CASES, _situations(), strict=True)
        if _answer(play, message) != code
    ]
    assert wrong == []


def test_each_message_is_accepted_without_that_reason():
    others = (WITHDRAW, ARRIVE, SET_BACK, ORDER, DELIVER, NO_ORDER, GRANT_INTO)
    for script, message in {*INTO_A_SECTION, *HELPING, *OF_THE_PLACE, *others}:
        Dispatch(script).send(message)


def _guards_of(rule):
    return {guard for guard, _ in weakened(rule)}


def test_taking_any_one_guard_out_of_the_passing_places_table_changes_an_answer(monkeypatch):
    """A row that keeps all of a plain link's guards has those proved in test_guards.py."""
    situations, unnoticed = _situations(), []
    for act in Act:
        rule, plain = RULES[act], PLAIN[act]
        inherited = {*plain.guards} if {*plain.guards} <= {*rule.guards} else set()
        inherited |= _guards_of(plain) & {*rule.wording} if rule.wording == plain.wording else set()
        own = [each for each in situations if each[1].act == act]
        for guard, weaker in weakened(rule):
            monkeypatch.setitem(RULES, act, weaker)
            if guard not in inherited and all(_answer(*it[:2]) == it[2] for it in own):
                unnoticed.append(f"{act}: {guard.__name__}")
        monkeypatch.setitem(RULES, act, rule)
    assert unnoticed == []

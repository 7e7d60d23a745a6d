"""What messages do on a link with a passing place, and what its desks are shown."""

import json

import pytest

from bcs.rules import Act, Line, Proposal, ProposalAnswer, State, missing_acts, reminders
from tests.rules.dispatching import (
    BOTH_IN,
    DIO,
    HEARD,
    NAMES,
    SIGNAL,
    VAC,
    Dispatch,
    S,
    accepted,
    admitted,
    asked,
    at_place,
    granted,
    ready,
    sent,
    sent_on,
)
from tests.rules.playing import SHUNT, WEST, Play

BOTH = {VAC, DIO}
ARRIVAL = f"dio arrived_at_place train=102 {S}"
STAY_AT_VAC = "vac authority_withdrawn train=102 station=Vác"
PAIR = f"train=102 other_train=103 {S}"
IN_THE_OUTER = [("102", VAC, "station")]


def test_a_correction_on_a_plain_link_has_no_whereabouts():
    claim = {"train": "102", "where": "gone", "towards": ""}
    assert Play().do(Proposal, WEST, whereabouts=(claim,)) == "no_passing_place"


def test_a_refused_authority_names_the_train_and_the_place():
    for script, message, place in [
        ("", f"dio authority train=102 {S}", "Szokolya"),
        (granted(), f"dio authority train=102 {S}", "Szokolya"),
        (granted(), "vac authority train=102 station=Diósjenő", "Diósjenő"),
        (granted(), "vac authority train=102 station=Nógrád", "Nógrád"),
    ]:
        params = Dispatch(script).refusal(message).params
        assert (params["train"], params["place"]) == ("102", place)
    Dispatch(at_place()).send("dio authority train=102 station=DIOSJENO")


def test_each_section_and_the_place_has_its_headline_and_the_link_the_worst():
    play = Dispatch()
    for script, parts, worst in [
        ("", "free free free", "free"),
        (f"{asked()}; dio grant train=102", "held free free", "held"),
        ("vac keys_checked train=102", "granted free free", "granted"),
        (f"vac authority train=102 {S}", "occupied granted free", "occupied"),
        (ARRIVAL, "free occupied free", "occupied"),
        (f"dio key_release train=102 {S}", "no_trains occupied no_trains", "occupied"),
        (f"dio stabled train=102 {S}", "no_trains shunting no_trains", "shunting"),
        (f"dio key_release_ended train=102 {S}", "free free free", "free"),
        (
            f"dio request_shunting {SHUNT}; vac grant_shunting {SHUNT}",
            "free free shunting",
            "shunting",
        ),
        ("dio shunting_ended; vac service_break", "no_trains free free", "no_trains"),
        ("vac emergency", "danger danger danger", "danger"),
    ]:
        play.send(script)
        assert (play.headlines(), play.headline()) == (parts, worst), script
        assert (play.state.section == "free") == (worst in ("free", "no_trains", "danger"))
    assert Dispatch().headlines(VAC) == "no_trains free free"
    Dispatch(ready()).send(f"dio authority train=103 {S} alone")


def test_a_withdrawal_frees_the_section_only_when_it_is_read_back():
    play = Dispatch(f"{sent()}; {STAY_AT_VAC}; vac read_back_wrong")
    assert play.held() == IN_THE_OUTER
    play.send(f"vac call_given_up; {STAY_AT_VAC}; {STAY_AT_VAC}")
    assert play.held() == IN_THE_OUTER
    play.send(f"vac {HEARD}")
    assert play.headline() == "free"
    assert play.refuses(f"vac authority train=102 {S}") == "no_permission"


def test_a_withdrawal_frees_nothing_once_the_train_is_heard_of_further_on():
    for news in (f"dio stopped_at_signal train=102 {S}", "dio train_stopped train=102"):
        play = Dispatch(f"{sent()}; {STAY_AT_VAC}; {news}; vac {HEARD}")
        assert play.held() == IN_THE_OUTER


def test_a_withdrawal_takes_back_only_what_lies_beyond_where_the_train_is_to_stay():
    passing = f"{sent()}; dio leave_to_pass train=102 {S}; dio {HEARD}"
    for stay, held in [
        (S, IN_THE_OUTER),
        (SIGNAL, [("102", VAC, "signal")]),
        ("station=Vác", []),
    ]:
        play = Dispatch(f"{passing}; dio authority_withdrawn train=102 {stay}")
        assert len(play.held()) == 2
        play.send(f"dio {HEARD}")
        assert play.held() == held


def test_a_train_that_stops_at_the_signal_as_it_is_told_to_loses_its_leave_to_enter():
    play = Dispatch(f"{sent()}; dio authority_withdrawn train=102 {SIGNAL}")
    play.send(f"dio stopped_at_signal train=102 {S}; dio {HEARD}")
    assert play.held() == [("102", VAC, "signal")]


def test_a_failed_level_crossing_is_brought_to_mind_once_before_each_section():
    play = Dispatch(f"dio crossing_failed km=1.000; {at_place()}")
    for script in ("", sent_on()):
        play.send(script)
        due = reminders(play.line, play.state, (), play.now)
        assert [(each.code, each.params["train"]) for each in due] == [("crossing_failed", "102")]


def test_an_authority_holds_its_section_although_it_is_not_read_back():
    play = Dispatch(f"{granted()}; vac authority train=102 {S}; vac read_back_wrong")
    assert play.reminders() == {"read_back_wrongly": {VAC}}
    assert play.offered(DIO) == ["check_in_answered 102"]
    play.send("vac call_given_up")
    assert (play.held(), play.reminders()) == (IN_THE_OUTER, {"authority_unheard": BOTH})


def test_leave_that_is_void_no_longer_waits_to_be_said_again():
    for news in (STAY_AT_VAC, ARRIVAL):
        play = Dispatch(f"{granted()}; vac authority train=102 {S}; {news}")
        assert Act.AUTHORITY not in [each.act for each in play.state.calls]
    play = Dispatch(sent())
    play.conflict(f"vac authority train=102 {S} recorded")
    play.send(STAY_AT_VAC)
    assert [each.act for each in play.state.calls] == [Act.AUTHORITY_WITHDRAWN]
    play = Dispatch(f"dio crossing {PAIR} variant=unplanned")
    play.send(f"vac crossing_order {PAIR} variant=crossing-first; dio crossing_dropped {PAIR}")
    assert play.state.calls == ()


def test_a_passing_train_holds_both_sections_until_it_is_reported_past():
    play = Dispatch(f"{sent(103)}; {accepted()}; dio leave_to_pass train=103 {S}; dio {HEARD}")
    assert play.headlines() == "occupied granted occupied"
    assert "left_place 103 Szokolya" in play.offered(DIO)
    play.send(f"dio left_place train=103 {S}")
    assert play.headlines() == "occupied free free"


def test_a_crossing_that_is_not_in_the_timetable_owes_both_crews_their_orders():
    play = Dispatch(f"{at_place()}; {ready()}; dio crossing {PAIR} variant=unplanned")
    assert play.reminders() == {"crossing_order_due": BOTH, "boarding_first": {DIO}}
    assert "crossing_order crossing-second 103 Szokolya" in play.offered(DIO)
    play.send("dio order_delivered train=103 order=4 variant=crossing-second")
    play.send(f"dio authority train=103 {SIGNAL}; dio {HEARD}; {admitted(103)}")
    play.send(f"dio arrived_at_place train=103 {S}; {sent_on()}")
    assert play.state.crossings == play.state.crossing_orders == ()


def test_a_dropped_crossing_lets_the_train_go_on_once_it_has_its_order():
    play = Dispatch(f"dio crossing {PAIR}; {at_place()}; dio crossing_dropped {PAIR}")
    play.send(f"dio crossing_order {PAIR} variant=no-crossing; dio {HEARD}; {sent_on()}")
    play.send("dio order_withdrawn train=103")
    assert play.state.crossing_orders == ()


def test_a_train_starts_and_ends_at_the_place_by_way_of_a_siding():
    play = Dispatch(f"{at_place()}; dio stabled train=102 {S}; dio check_in train=7 place=Szokolya")
    play.send(f"dio key_release train=7 {S}; dio key_release_ended train=7 {S}")
    assert (play.standing(), play.state.calls) == (["7"], ())
    play.send(f"{sent_on(7)}; vac arrived train=7")
    assert play.headline() == "free"


def test_a_closure_that_names_one_section_leaves_the_other_open():
    inner = "between=Diósjenő and=Szokolya"
    play = Dispatch(f"dio unplanned_closure {inner}; {at_place()}")
    assert (play.headlines(), play.headline()) == ("free occupied closed", "closed")
    assert play.refuses("dio authority train=102 station=Diósjenő") == "line_closed"
    assert play.refuses("dio unplanned_closure_ended between=Vác and=Szokolya") == "no_such_closure"
    play.send(f"dio unplanned_closure_ended {inner}; {sent_on()}")
    play.send("vac planned_closure order=7 between=Vác and=Szokolya")
    play.conflict(f"vac planned_closure order=7 {inner} recorded")
    assert play.headlines() == "closed unconfirmed closed"
    assert (
        Dispatch("dio unplanned_closure between=Nógrád and=Szokolya").headlines()
        == "closed free closed"
    )
    assert Dispatch().refuses(f"dio closed_elsewhere {inner}") == "closes_this_line"


def test_a_closure_or_danger_cannot_take_an_authority_back_so_the_desks_are_told():
    for news in ("dio unplanned_closure", "vac emergency", "vac stop_train train=102"):
        play = Dispatch(f"{sent()}; {news}")
        assert (play.held(), play.reminders()) == (IN_THE_OUTER, {"authority_endangered": BOTH})
        play.send(ARRIVAL)


def test_a_train_that_nobody_can_place_holds_both_sections_until_it_is_reported_in():
    for news in ("train_stopped", "train_incomplete", "not_arrived", "set_back_proposed"):
        for report, standing in ((ARRIVAL, ["102"]), ("vac arrived train=102", [])):
            play = Dispatch(f"{granted(104)}; dio {news} train=102; dio train_complete train=102")
            assert play.headlines() == "occupied occupied occupied"
            assert play.reminders()["whereabouts_unknown"] == BOTH
            assert play.state.movements == ()
            play.send(report)
            assert (play.held(), play.standing(), play.state.standing) == ([], standing, ())


def test_a_doubt_about_an_arrival_at_the_place_takes_the_section_behind_again():
    for doubt in ("train_incomplete train=102", f"not_arrived train=102 {S}"):
        assert len(Dispatch(f"{at_place()}; {sent_on()}; dio {doubt}").held()) == 2
    assert len(Dispatch(f"{at_place()}; {sent_on()}; dio not_arrived train=102").held()) == 1


def test_a_train_in_trouble_is_helped_from_the_end_of_its_section():
    play = Dispatch(f"{sent()}; dio emergency train=102 incident=fire; dio danger_over")
    play.send("vac request_assistance train=102; dio grant_assistance train=102")
    play.send("vac assistant_departed train=102; vac set_back train=102")
    assert play.headlines() == "occupied free free"
    play.send("vac assistant_arrived train=102")
    assert play.headline() == "free"


def test_a_train_that_has_set_back_to_the_place_may_return():
    play = Dispatch(f"{at_place()}; {sent_on()}; dio left_place train=102 {S}")
    play.send(f"dio set_back train=102 {S}; {accepted(102)}; dio authority train=102 station=Vác")


def test_a_standstill_allows_a_dictation_and_a_withdrawal():
    play = Dispatch(f"{sent()}; dio standstill train=102; dio order_dictated train=102")
    play.send(f"dio {HEARD}; {STAY_AT_VAC}; vac {HEARD}")
    assert (play.held(), play.state.standing) == ([], ())


def test_a_renumbered_train_keeps_what_it_holds_under_both_numbers():
    play = Dispatch(f"dio crossing {PAIR}; {sent()}; dio renumbered train=102 other_train=202")
    play.send("dio train_incomplete train=102")
    for number in (102, 202):
        assert play.refuses(f"dio arrived_at_place train={number} {S}") == "train_incomplete"
    play.send(f"dio train_complete train=102; {ARRIVAL}")
    assert play.standing() == ["202"]
    assert play.refuses("dio authority train=202 station=Diósjenő") == "crossing_not_done"
    play = Dispatch(f"{BOTH_IN}; dio renumbered train=102 other_train=103")
    assert play.standing() == ["102", "103"]
    play = Dispatch(f"{at_place()}; dio renumbered train=102 other_train=202 station=Diósjenő")
    assert play.standing() == ["102"]


def test_an_insisted_report_takes_a_track_or_a_section_but_frees_none():
    play = Dispatch(sent(102, SIGNAL))
    assert play.conflict(f"{ARRIVAL} insisted") == "no_leave_to_enter"
    assert play.headlines() == "occupied occupied free"
    play.send(f"{admitted(102)}; {ARRIVAL}")
    assert play.headlines() == "free occupied free"
    for report in ("vac departed", f"dio left_place {S}", f"dio stopped_at_signal {S}"):
        play = Dispatch()
        play.conflict(f"{report} train=102 insisted")
        assert play.headlines() == "occupied occupied occupied"
    play = Dispatch(sent())
    play.conflict("dio arrived train=102 insisted")
    assert play.held() == IN_THE_OUTER


def test_a_recorded_authority_holds_all_that_it_may_have_meant():
    for said, sections in [
        (f"dio authority train=103 {S}", [DIO]),
        ("dio authority train=103 station=Nógrád", [DIO, VAC]),
        (f"dio admit train=103 {S}", [DIO, VAC]),
    ]:
        play = Dispatch(sent())
        play.conflict(f"{said} recorded")
        assert play.held() == [*IN_THE_OUTER, *(("103", end, "station") for end in sections)]
    play = Dispatch(sent(102, SIGNAL))
    play.conflict(f"dio leave_to_pass train=102 {S} recorded")
    assert play.held() == [("102", DIO, "station"), *IN_THE_OUTER]


def test_yesterdays_log_frees_nothing_of_todays_train():
    log = f"{at_place()}; {STAY_AT_VAC}; vac {HEARD}; {sent_on()}; dio arrived train=102"
    play = Dispatch(sent())
    for index, text in enumerate(log.split("; ")):
        play.submit(play.message(f"{text} recorded ago={1440 - index}"))
    assert IN_THE_OUTER[0] in play.held()


def test_a_paper_log_of_a_crossing_is_recorded_without_conflict():
    log = f"{BOTH_IN}; {sent_on(102)}; {sent_on(103)}; dio arrived train=102; vac arrived train=103"
    play = Dispatch()
    for index, text in enumerate(log.split("; ")):
        play.send(f"{text} recorded alone ago={60 - index}")
    assert play.confirm().headline() == "free"


def test_a_recorded_permission_of_a_kind_that_has_no_use_here_holds_both_sections():
    play = Dispatch("dio check_in train=102; vac keys_checked train=102")
    assert play.conflict("dio grant_banker train=102 recorded") == "not_with_a_place"
    assert play.confirm().headlines() == "held free held"
    assert play.refuses(f"vac authority train=102 {S}") == "permission_void"
    play.send("dio revoke train=102")


def test_a_correction_must_account_for_every_train():
    play = Dispatch(f"{at_place()}; {sent(103, SIGNAL)}")
    assert play.propose() == play.propose("102 gone") == "correction_omits_train"
    assert play.do(Proposal, DIO, train="102", origin=VAC) == "correction_unclear"
    for unclear in ("102 beyond", "102 lost dio", "103 gone", "102 at_place dre"):
        assert play.propose("103 gone", unclear) == "correction_unclear"
    assert play.correct("102 gone", "103 gone").headline() == "free"


def test_a_correction_says_what_is_in_each_section_and_at_the_place():
    play = Dispatch(f"{at_place()}; {sent(103, SIGNAL)}; dio train_failed train=103")
    play.correct("102 at_place dio", "103 approaching vac", "104 approaching dio")
    assert play.held() == [("103", DIO, "signal"), ("104", VAC, "station")]
    assert (play.standing(), len(play.state.standing)) == (["102"], 1)
    play.correct("102 beyond dio", "103 at_place", "104 at_signal dio")
    assert play.held() == [("102", DIO, "station"), ("104", VAC, "signal")]
    assert State.from_json(json.loads(json.dumps(play.state.to_json()))) == play.state


def test_a_correction_takes_no_leave_from_a_driver_and_forgets_no_assistant():
    play = Dispatch(f"{sent()}; dio leave_to_pass train=102 {S}; dio {HEARD}")
    assert play.correct("102 approaching dio").headlines() == "occupied granted occupied"
    assert play.correct("102 beyond dio").headlines() == "free occupied occupied"
    play.send(f"dio left_place train=102 {S}; dio train_failed train=102")
    play.send("dio request_assistance train=102; vac grant_assistance train=102")
    play.send("dio assistant_departed train=102")
    assert play.correct("102 at_place dio").headlines() == "free occupied occupied"
    assert play.correct("102 gone").headline() == "free"


def test_a_crossing_is_changed_under_either_number_of_a_renumbered_train():
    play = Dispatch(f"dio crossing {PAIR}; {sent(102, SIGNAL)}")
    play.send("dio renumbered train=102 other_train=202")
    assert play.refuses(f"dio crossing {PAIR}") == "crossing_known"
    play.send(f"dio crossing train=103 other_train=102 {S}")
    assert [(each.train, each.second) for each in play.state.crossings] == [("103", "202")]
    play.send(f"dio crossing_dropped {PAIR}")
    assert play.state.crossings == ()


def test_a_proposed_train_stops_authorities_and_news_outdates_the_proposal():
    play = Dispatch(f"{ready()}; {sent()}")
    assert play.propose("102 approaching dio") is None
    assert play.refuses(f"dio authority train=103 {SIGNAL}") == "train_claimed"
    assert State.from_json(play.stored()) == play.state
    proposal = play.seq
    play.send(ARRIVAL)
    assert play.do(ProposalAnswer, VAC, about=proposal, confirmed=True) == "correction_outdated"
    assert play.reminders() == {"claim_outdated": BOTH}


def test_a_correction_leaves_keys_and_crossings_unless_it_lifts_holds():
    play = Dispatch(f"{at_place()}; dio crossing {PAIR}; dio key_release train=102 {S}")
    assert play.correct("102 gone").headline() == "shunting"
    assert play.state.crossings
    assert play.correct(lift_restrictions=True).headline() == "free"
    assert play.state.crossings == play.state.calls == ()


def test_a_train_is_overdue_in_each_section_and_not_forgotten_at_the_signal():
    play = Dispatch(f"{sent(102, SIGNAL)}; dio check_in_answered train=102")
    assert play.later(19).reminders() == {}
    assert play.later(1).reminders() == {"authority_overdue": BOTH}
    play.send(f"dio stopped_at_signal train=102 {S}")
    assert play.later(5).reminders() == {"waiting_at_signal": {DIO}}
    play.send(f"{admitted(102)}; {ARRIVAL}; {sent_on()}")
    assert play.later(19).reminders() == {}
    assert play.later(1).reminders() == {"authority_overdue": BOTH}
    assert "not_arrived 102" in play.offered(DIO, routine=False)


def test_a_crossing_is_worked_by_taking_the_offers_alone():
    play = Dispatch("dio check_in train=102 place=Vác; dio check_in train=103 place=Diósjenő")
    taken = []
    while offers := [(d, it) for d in (VAC, DIO) for it in play.replies(d).offers if it.routine]:
        desk, offer = offers[0]
        said = [
            f"{it}={offer.values[it]}" for it in ("train", "station", "limit") if it in offer.values
        ]
        play.send(" ".join([desk, offer.key, *said]))
        taken.append(" ".join([offer.key, *said]))
        assert len(taken) < 40
    assert play.headline() == "free"
    assert f"authority train=103 {S} limit=station" in taken
    assert f"grant train=102 {SIGNAL}" in taken
    assert f"admit train=102 {S}" in taken


def test_a_step_that_has_to_wait_is_shown_with_its_reason():
    play = Dispatch(f"{sent()}; {sent(103, SIGNAL)}; dio stopped_at_signal train=103 {S}")
    [barred] = play.replies(DIO).forbidden
    assert (barred.offer.key, barred.refusal.code) == ("admit", "other_train_entering")
    assert Dispatch(granted()).replies(VAC).forbidden == []


def test_the_catalogue_needs_an_authority_where_a_plain_link_needs_a_departure():
    line = Dispatch().line
    assert (Act.AUTHORITY, "") in missing_acts(line, [(Act.REQUEST, "")])
    assert (Act.DEPARTED, "") not in missing_acts(line, [(Act.REQUEST, "")])
    assert (Act.ADMIT, "") in missing_acts(line, [(Act.AUTHORITY, "")])


def test_a_bad_layout_is_named():
    for name, value, words in [
        ("places", {"Szokolya": {}, "Nógrád": {}}, "one passing place at most"),
        ("places", ["Szokolya"], "name with its details"),
        ("places", {" ": {}}, "expected a name"),
        ("places", {"Vac": {}}, "is an end"),
        ("places", {"Szokolya": {"tracks": 0}}, "tracks"),
        ("places", {"Szokolya": {"track": 2}}, "track is not known"),
        ("places", {"Szokolya": {"no_passing_towards": DIO}}, "list of stations"),
        ("places", {"Szokolya": {"no_passing_towards": ["dre"]}}, "dre is not a station"),
        ("controller", "dre", "dre is not a station"),
        ("end_names", {"dre": "Ipolyvece"}, "dre is not a station"),
        ("register_columns", {"granted": "4"}, "expected a number"),
        ("register_columns", {"remarks": 4}, "expected a number"),
        ("places", {"Szokolya": {"relays_arrivals": "yes"}}, "true or false"),
        ("end_names", {DIO: 7}, "expected a name"),
    ]:
        with pytest.raises(ValueError, match=f"^{name}: .*{words}"):
            Line.build((VAC, DIO), "UTC", {"controller": DIO, name: value}, NAMES)
    with pytest.raises(ValueError, match="needs a track and a controller"):
        Line.build((VAC, DIO), "UTC", {"places": {"Szokolya": {}}})


def test_an_end_may_be_a_place_other_than_its_desks():
    play = Dispatch(end_names={DIO: "Nógrád"})
    play.send(at_place())
    assert play.refuses("dio authority train=102 station=Diósjenő") == "unknown_place"
    play.send("dio authority train=102 station=Nógrád")

"""Six scenarios on the two links of the MEFI line, whose controller is Diósjenő."""

from tests.rules.dispatching import (
    HEARD,
    SIGNAL,
    Dispatch,
    S,
    admitted,
    at_place,
    granted,
    northern,
    ready,
    sent_on,
)

N = "station=Nagyoroszi"


def to_nagyoroszi(train):
    return f"{ready(train)}; dio authority train={train} {N}; dio {HEARD}"


def test_a_run_through_a_passing_place():
    play = Dispatch("vac request train=102")
    assert play.refuses("dio grant train=102") == "not_checked_in"
    play.send("dio check_in train=102; dio grant train=102")
    assert play.refuses(f"vac authority train=102 {S}") == "keys_not_checked"
    play.send(f"vac keys_checked train=102; vac authority train=102 {S}; vac {HEARD}")
    assert play.refuses("dio authority train=102 station=Diósjenő") == "train_elsewhere"
    play.send(f"dio arrived_at_place train=102 {S}; {sent_on(102)}; dio arrived train=102")
    assert play.headline() == "free"


def test_a_crossing_at_szokolya():
    play = Dispatch(f"{granted(102)}; {ready(103)}; vac authority train=102 {S}; vac {HEARD}")
    assert play.refuses(f"dio authority train=103 {S}") == "other_train_entering"
    play.send(f"dio authority train=103 {SIGNAL}; dio {HEARD}")
    assert play.refuses(f"dio admit train=103 {S}") == "other_train_entering"
    play.send(f"dio arrived_at_place train=102 {S}; {admitted(103)}")
    assert play.refuses("dio authority train=102 station=Diósjenő") == "section_held"
    play.send(f"dio arrived_at_place train=103 {S}; {sent_on(102)}; {sent_on(103)}")
    play.send("dio arrived train=102; vac arrived train=103")
    assert play.headline() == "free"


def test_a_following_train_waits_at_the_check_signal():
    play = Dispatch(f"{at_place(102)}; {granted(104)}")
    assert play.refuses(f"vac authority train=104 {S}") == "train_ahead"
    play.send(f"vac authority train=104 {SIGNAL}; vac {HEARD}; {sent_on(102)}")
    play.send(f"dio left_place train=102 {S}; dio stopped_at_signal train=104 {S}")
    assert play.refuses(f"dio admit train=104 {S}") == "train_ahead"
    play.send(f"dio arrived train=102; {admitted(104)}")


def test_no_train_is_sent_towards_released_keys():
    for arrival in (
        "dio check_in train=202",
        f"{to_nagyoroszi(202)}; dio arrived_at_place train=202 {N}",
    ):
        play = northern(f"{arrival}; dio key_release train=202 {N}; dio {HEARD}; {ready(106)}")
        play.send("dio check_in train=105; dre request train=105")
        assert play.refuses("dio grant train=105") == "keys_released"
        assert play.refuses(f"dio authority train=106 {N} limit=signal") == "keys_released"
        play.send(f"dio key_release_ended train=202 {N}; dio grant train=105")


def test_a_train_goes_on_only_with_the_end_stations_permission():
    play = northern(f"{to_nagyoroszi(102)}; dio arrived_at_place train=102 {N}")
    onward = "dio authority train=102 station=Drégelypalánk"
    assert play.refuses(onward) == "no_permission"
    play.send(f"dio request train=102; dre grant train=102; {onward}; dio {HEARD}")
    play.send(f"dre arrived train=102; {to_nagyoroszi(104)}")
    play.send("dio request train=104; dre grant train=104")
    assert play.refuses(f"dio leave_to_pass train=104 {N}") == "passing_forbidden"


def test_a_reordered_crossing_needs_both_written_orders():
    play = Dispatch(f"{granted(102)}; {ready(103)}; dio crossing train=102 other_train=103 {S}")
    play.send(f"dio crossing train=103 other_train=102 {S}")
    assert play.refuses(f"dio authority train=103 {S}") == "crossing_order_owed"
    play.send(f"dio crossing_order train=103 other_train=102 {S} variant=now-first")
    assert play.refuses(f"dio authority train=103 {S}") == "crossing_order_owed"
    play.send(f"dio {HEARD}")
    assert play.refuses(f"vac authority train=102 {SIGNAL}") == "crossing_order_owed"
    play.send(f"vac crossing_order train=102 {S} variant=now-second; vac {HEARD}")
    assert play.refuses(f"vac authority train=102 {S}") == "not_its_turn"
    play.send(f"dio authority train=103 {S}; vac authority train=102 {SIGNAL}")

import zipfile

import pytest

from bcs.core._tables.cells import BadFile
from bcs.timetable._reading import StopsNeeded, feed_files
from tests.timetable.files import CALLS, FEED, days_in_march, feed, read, runs

THE_TRAIN = ["246 hodos 8:10 8:17"]
DATES = "service_id,date,exception_type\n"
STRAY = {"calendar_dates": DATES + "Q,20960306,2\n"}
SECOND = "t2,9:00:00,9:00:00,O,1\nt2,9:07:00,9:07:00,H,2\n"


def more(**rows):
    return {name: FEED[name] + text for name, text in rows.items()}


def changed(name, old, new):
    assert old in FEED[name]
    return {name: FEED[name].replace(old, new)}


def test_a_feed_gives_its_trains_in_its_own_zone(tmp_path):
    shares = []
    reading = read(feed(tmp_path), progress=shares.append)
    [schedule] = reading.schedules
    assert (reading.kind, runs(reading)) == ("feed", THE_TRAIN)
    assert (schedule.feed_zone, schedule.kind) == ("Europe/Budapest", "passenger")
    assert days_in_march(schedule)[:6] == [5, 6, 7, 8, 9, 12]
    assert reading.notes[0] == "Hodoš was found by its name: H (Hodos)"
    assert shares == sorted(shares)
    assert shares[0] < shares[-1] == 1


@pytest.mark.parametrize("inside", ["", "gtfs/"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1250"])
def test_a_feed_is_read_however_it_is_packed(tmp_path, inside, encoding):
    files = {
        name: text.replace(",", " , ").replace("\n", "\r\n\r\n") for name, text in FEED.items()
    }
    path = feed(tmp_path, inside, encoding, **files)
    with zipfile.ZipFile(path) as archive:
        archive.extractall(tmp_path / "folder")
    assert runs(read(path)) == runs(read(tmp_path / "folder")) == THE_TRAIN


def test_calls_count_in_the_order_of_their_numbers_and_each_passage_is_a_train(tmp_path):
    calls = "t1,24:20:00,,H,100\nt1,,23:58:00,H,9\nt1,24:05:00,24:13:00,O,10\nt1,23:00:00,,H,2\n"
    assert runs(read(feed(tmp_path, stop_times=CALLS + calls))) == [
        "246 hodos 23:58 24:05",
        "246 oriszentpeter 24:13 24:20",
    ]


def test_services_have_exceptions_or_only_dates(tmp_path):
    dates = DATES + "S,20960306,2\nS,20960303,1\n"
    [both] = read(feed(tmp_path, calendar_dates=dates)).schedules
    [only] = read(feed(tmp_path, calendar_dates=dates, calendar=None)).schedules
    assert (days_in_march(both)[:4], days_in_march(only)) == ([3, 5, 7, 8], [3])


def test_trips_that_are_one_train_are_joined(tmp_path):
    files = more(
        trips="R,T,t2,246\n",
        calendar="T,0,0,0,0,1,1,0,20960301,99991231\n",
        stop_times="t2,8:10:00,8:10:00,H,1\nt2,8:17:00,8:17:00,O,2\n",
    )
    [schedule] = read(feed(tmp_path, **files)).schedules
    assert days_in_march(schedule)[:9] == [2, 3, 5, 6, 7, 8, 9, 10, 12]


def test_a_station_has_its_platforms_or_the_stops_that_are_named(tmp_path):
    stops = "stop_id,stop_name,parent_station\nH,1,P\nP,East,\nX,Halt,\nO,West,\nO2,West,\n"
    path = feed(tmp_path, stops=stops)
    with pytest.raises(StopsNeeded) as question:
        read(path, {"hodos": ["P"]})
    assert list(question.value.candidates) == ["oriszentpeter"]
    assert ("O", "West") in question.value.candidates["oriszentpeter"]
    reading = read(path, {"Hodoš": ["P"], "oriszentpeter": ["O"]})
    assert runs(reading) == THE_TRAIN
    assert reading.notes[0].endswith("but were not named: O2 (West)")


def test_a_name_that_two_places_have_is_not_trusted(tmp_path):
    stops = "stop_id,stop_name,stop_lat,stop_lon\nH,Hodoš,46.8,16.3\nO,Őriszentpéter\nX,Hodos,{}\n"
    calls = changed("stop_times", ",,,X", ",8:11:00,8:12:00,X")
    assert read(feed(tmp_path, stops=stops.format("46.801,16.3"), **calls)).schedules
    with pytest.raises(StopsNeeded, match=r"Name the stops of Hodoš.*H \(Hodoš\), X \(Hodos\)"):
        read(feed(tmp_path, stops=stops.format("47.5,16.3"), **calls))


@pytest.mark.parametrize(
    ("files", "train"),
    [
        (changed("trips", "246", "IC 246 Citadella"), "IC 246"),
        (changed("trips", "246", "S 6 (Zug-Nr. 7712)"), "7712"),
        ({"trips": "route_id,service_id,trip_id,trip_headsign\nR,S,t1,7712\n"}, "7712"),
        (changed("routes", ",2", ",106"), "246"),
    ],
)
def test_train_numbers_and_extended_route_types(tmp_path, files, train):
    assert [each.train for each in read(feed(tmp_path, **files)).schedules] == [train]


@pytest.mark.parametrize(
    ("files", "note"),
    [
        (more(routes="B,Bus 7,714\n", trips="B,S,t2,9\n"), "not being rail routes: Bus 7"),
        (more(trips="R,S,t2,\n"), "no train number in trip_short_name: trips.txt:3 (t2)"),
        (more(trips="R,N,t2,9\n", calendar="N,0,0,0,0,0,0,0,20960301,20960331\n"), "no day: 9"),
        (more(trips="R,S,t2,9\n", stop_times=SECOND.replace("H", "Z")), "or in a table: 9"),
        (more(trips="R,S,t2,9\n", stop_times="t2,,,O,1\nt2,9:07:00,,H,2\n"), "the stations: 9"),
        (more(trips="B,S,t2,9\n", routes="B,,3\n") | STRAY, "uses: calendar_dates.txt:2 (Q)"),
        ({"calendar_dates": "", "stop_times": FEED["stop_times"]}, "empty: calendar_dates.txt"),
        (more(stop_times="t3,,,Y,1\n"), "stop_id “Y” is not in stops.txt."),
    ],
)
def test_what_is_left_out_is_named(tmp_path, files, note):
    reading = read(feed(tmp_path, **more(stop_times=SECOND) | files))
    assert runs(reading) == THE_TRAIN
    assert any(each.endswith(note) for each in reading.notes)


@pytest.mark.parametrize(
    ("files", "problem"),
    [
        ({"trips": None}, "The feed lacks these files: trips.txt"),
        ({"calendar": None}, "The feed lacks these files: calendar.txt / calendar_dates.txt"),
        ({"old/stops": "x"}, "more than one feed"),
        (changed("stop_times", "8:10:00", "8:70:00"), "Row 2 (stop_times.txt): “8:70:00” cannot"),
        (changed("stop_times", "8:17:00", "0:17:00"), "Row 4 (stop_times.txt): A train that"),
        (changed("stop_times", "O,3", "0,3"), "Row 4 (stop_times.txt): stop_id “0” is not in"),
        (changed("stop_times", "O,3", "O,c"), "“c” is not a valid value of stop_sequence"),
        (changed("stop_times", "O,3", "O,1"), "An earlier row has the same stop_sequence"),
        (changed("stop_times", "O,3", "Z,3"), "no train between Hodoš and Őriszentpéter"),
        (changed("stop_times", ",X", ',"X'), "Row 3 (stop_times.txt): A quotation mark"),
        (changed("stop_times", "stop_id", "stop"), "(stop_times.txt): These columns are missing"),
        (more(stop_times="t1,9:00"), "Row 5 (stop_times.txt): stop_id “” is not in"),
        (more(stop_times="x" * 200_000), "stop_times.txt has a row that is too long"),
        (more(stops="x" * 2000), "stops.txt has a row that is too long"),
        (changed("trips", "t1", "t9"), "Row 2 (stop_times.txt): trip_id “t1” is not in trips.txt"),
        (changed("trips", "R,S", "Q,S"), "Row 2 (trips.txt): route_id “Q” is not in routes.txt"),
        (changed("trips", "R,S", "R,Q"), "Row 2 (trips.txt): service_id “Q” is not in calendar"),
        (changed("trips", "246", ""), "no train number in trip_short_name: trips.txt:2"),
        (more(trips="R,S,t1,248\n"), "Row 3 (trips.txt): An earlier row has the same trip_id"),
        (changed("routes", ",2", ",rail"), "Row 2 (routes.txt): “rail” is not a valid value"),
        (changed("routes", "Local", "Local,3"), "Row 2 (routes.txt): There are more values"),
        (changed("agency", "Budapest", "Pest"), "Row 2 (agency.txt): “Europe/Pest” is not a valid"),
        (changed("calendar", "0330", "0230"), "Row 2 (calendar.txt): “20960230” is not a valid"),
        (changed("calendar", "S,1", "S,y"), "“y” is not a valid value of monday"),
        ({"calendar_dates": DATES + "s,20960306,2\n"}, "service_id “s” is not in trips.txt"),
        ({"calendar_dates": DATES + "S,20960306,0\n"}, "Row 2 (calendar_dates.txt): “0” is not"),
        ({"calendar_dates": DATES + "S,20960306,1\nS,20960306,2\n"}, "both runs and does not"),
        (
            {"frequencies": "trip_id,headway_secs\nt1,600\n"},
            "Row 2 (frequencies.txt): “t1” repeats",
        ),
    ],
)
def test_bad_input_names_the_file_the_row_and_the_cause(tmp_path, files, problem):
    with pytest.raises(BadFile) as refusal:
        read(feed(tmp_path, **files))
    assert problem in " ".join(refusal.value.problems)


@pytest.mark.parametrize(
    ("stops", "problem"),
    [
        ({"hodos": ["H", "Y"]}, "The stop “Y” is not in stops.txt"),
        ({"sopron": ["H"]}, "“sopron” is not a station of this link"),
        ({"hodos": ["H"], "oriszentpeter": ["H"]}, "cannot belong to both stations"),
    ],
)
def test_the_stops_that_are_named_are_checked(tmp_path, stops, problem):
    with pytest.raises(BadFile, match=problem):
        read(feed(tmp_path), stops)


def test_a_bomb_or_an_oversized_feed_is_refused_before_anything_is_read(tmp_path, monkeypatch):
    shares = []
    with pytest.raises(BadFile, match="more than 100 times its size"):
        read(feed(tmp_path, shapes="\n" * 11 * 2**20), progress=shares.append)
    for limit, problem in [("MAX_UNPACKED_BYTES", "unpacks to"), ("MAX_FEED_BYTES", "is larger")]:
        monkeypatch.setattr(feed_files, limit, 100)
        with pytest.raises(BadFile, match=problem):
            read(feed(tmp_path), progress=shares.append)
    assert shares == []


def test_a_damaged_zip_is_refused(tmp_path):
    data = (path := feed(tmp_path)).read_bytes()
    for damaged in (b"", data[:-30], data[:50] + bytes(10) + data[60:]):
        path.write_bytes(damaged)
        with pytest.raises(BadFile, match="damaged"):
            read(path)

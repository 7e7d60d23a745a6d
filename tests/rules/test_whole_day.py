"""A whole day on each track link, through the real append service."""

from datetime import UTC, datetime, timedelta

from bcs.journal import receipts
from bcs.journal.models import Entry
from bcs.journal.overview import overview
from bcs.journal.verifying import verify

SLOW = {"km_from": "68.500", "km_to": "68.900", "speed": "40"}


class Shift:
    """Sends as the operators would, typing times as their clocks show them."""

    def __init__(self, desks, slug):
        self.desks, self.link = desks, desks.link(slug)
        self.day = datetime.now(UTC).date() + timedelta(days=1)
        self.at("00:00")

    def at(self, clock):
        moment = datetime.fromisoformat(f"{self.day}T{clock}")
        self.now = moment.replace(tzinfo=self.link.tzinfo).astimezone(UTC)

    def later(self, minutes):
        self.now += timedelta(minutes=minutes)

    def clock(self, ahead=0):
        return f"{(self.now + timedelta(minutes=ahead)).astimezone(self.link.tzinfo):%H:%M}"

    def send(self, station, number, **fields):
        entry = self.desks.send(station, number, link=self.link.slug, now=self.now, **fields)
        assert "conflict" not in entry.data
        return entry

    def acknowledge(self, entry):
        receipts.acknowledge(self.link, self.desks.user(entry.receiver), entry.seq, self.now)

    def ends(self, train):
        return self.link.ends if train % 2 else self.link.ends[::-1]

    @property
    def state(self):
        return self.desks.state(self.link.slug)

    def reminders(self, station):
        due = overview(self.link, self.desks.user(station), self.now)["reminders"]
        return {each["code"] for each in due} - {"undelivered"}

    def chain(self, entry):
        """The numbers of the messages that led to this one, the first first."""
        if entry.about is None:
            return [entry.number]
        return [*self.chain(Entry.objects.get(link=self.link, seq=entry.about)), entry.number]

    def assert_at_rest(self, trains):
        state = self.state
        assert (state.section, state.closed, state.slow_orders) == ("free", False, ())
        assert Entry.objects.filter(link=self.link, data__act="departed").count() == trains
        assert [self.reminders(end) for end in self.link.ends] == [set(), set()]
        assert verify(self.link) > 4 * trains


def hodos_trains(shift, first, count):
    for number in range(first, first + count):
        (origin, destination), train = shift.ends(number), str(number)
        shift.send(origin, "2101", train=train)
        shift.send(destination, "2201", train=train)
        shift.later(3)
        shift.send(origin, "2402", train=train, time=shift.clock())
        shift.later(7)
        clear = shift.send(destination, "2504", train=train)
        shift.later(10)
    assert shift.chain(clear) == ["2101", "2201", "2402", "2504"]


def bulletins(shift, clock):
    shift.at(clock)
    for station in shift.link.ends:
        assert "bulletin_due" in shift.reminders(station)
        shift.send(station, "1101", time=clock)


def hodos_closure(shift):
    work = {"train": "9001", "vehicle": "work"}
    shift.send("hodos", "5101", order="12/26", time=shift.clock())
    shift.send(
        "hodos", "3101", **work, km="68.900", time=shift.clock(2), return_time=shift.clock(50)
    )
    shift.send("oriszentpeter", "3102", **work, km="68.900")
    shift.send("hodos", "2402", **work, time=shift.clock())
    assert (shift.state.section, shift.state.closed) == ("occupied", True)
    shift.later(50)
    shift.send("hodos", "2501", **work)
    shift.send("hodos", "5103", order="12/26", time=shift.clock(), **SLOW)
    assert [each.values for each in shift.state.slow_orders] == [SLOW]


def test_a_day_between_hodos_and_oriszentpeter(desks):
    shift = Shift(desks, "hodos-oriszentpeter")
    bulletins(shift, "06:00")
    hodos_trains(shift, 42001, 12)

    shift.send("hodos", "2102", train="45001")
    shift.send("oriszentpeter", "2202", train="45001")
    shift.send("hodos", "2401", train="45001")
    shift.later(9)
    shift.send("oriszentpeter", "2501", train="45001")
    banker = shift.send("hodos", "2503", train="45001")
    assert shift.chain(banker) == ["2102", "2202", "2401", "2501", "2503"]

    shunt = {"km": "360+00", "from_time": shift.clock(), "to_time": shift.clock(15)}
    shift.send("oriszentpeter", "3201", **shunt)
    shift.send("hodos", "3202", **shunt)
    shift.later(20)
    assert shift.reminders("hodos") == {"shunting_overdue"}
    shift.send("oriszentpeter", "3203", time=shift.clock())

    bulletins(shift, "12:00")
    hodos_closure(shift)
    hodos_trains(shift, 42013, 10)
    shift.send("hodos", "4201", **SLOW, date=str(shift.day), time=shift.clock())

    bulletins(shift, "18:00")
    shift.send("hodos", "2101", train="IC 247")
    shift.send("oriszentpeter", "2201", train="247")
    shift.later(11)
    assert shift.reminders("oriszentpeter") == {"permission_unused"}
    shift.acknowledge(shift.send("oriszentpeter", "2302", train="247"))
    hodos_trains(shift, 42001, 8)

    shift.at("23:55")
    shift.send("hodos", "2103", train="42099", time="0:03")
    shift.send("oriszentpeter", "2203", train="42099")
    shift.later(6)
    departure = shift.send("hodos", "2402", train="42099", time="23:59")
    assert departure.data["fields"]["time"].startswith(f"{shift.day}T23:59")
    shift.day += timedelta(days=1)
    bulletins(shift, "00:02")
    assert shift.reminders("oriszentpeter") == set()
    shift.send("oriszentpeter", "2504", train="42099")
    shift.assert_at_rest(trains=33)


def sopron_departure(shift, number):
    origin, train = shift.ends(number)[0], str(number)
    shift.send(origin, "8201", train=train, time=shift.clock(2))
    shift.later(2)
    shift.send(origin, "8202", train=train, time=shift.clock())
    shift.later(8)


def sopron_arrival(shift, number):
    origin, destination = shift.ends(number)
    shift.send(destination, "8301", train=str(number))
    return shift.send(origin, "8302", train=str(number))


def sopron_crossings(shift, first, pairs):
    """Each second train is accepted on the arrival of the one coming towards it."""
    for number in range(first, first + 2 * pairs, 2):
        origin, destination = shift.ends(number)
        shift.send(origin, "8101", train=str(number))
        shift.send(destination, "8102", train=str(number))
        sopron_departure(shift, number)
        condition = {"train": str(number + 1), "after_train": str(number)}
        shift.send(destination, "8103", **condition)
        shift.send(origin, "8104", **condition)
        sopron_arrival(shift, number)
        sopron_departure(shift, number + 1)
        read_back = sopron_arrival(shift, number + 1)
        shift.later(25)
    assert shift.chain(read_back) == ["8103", "8104", "8202", "8301", "8302"]


def test_a_day_between_sopron_and_baumgarten(desks):
    shift = Shift(desks, "sopron-baumgarten")
    shift.at("04:30")
    sopron_crossings(shift, 7701, 8)

    shift.send("sopron", "8401", track="1")
    trip = {"train": "9001", "km": "2.500"}
    shift.send("sopron", "8501", **trip, time=shift.clock(), return_time=shift.clock(40))
    shift.send("baumgarten", "8502", **trip)
    sopron_departure(shift, 9001)
    shift.send("sopron", "8301", train="9001")
    shift.send("baumgarten", "8302", train="9001")
    shift.send("sopron", "4101", **SLOW, date=str(shift.day), time=shift.clock())
    shift.send("sopron", "8402", track="1")

    sopron_crossings(shift, 7721, 6)
    shift.send("sopron", "4201", **SLOW, date=str(shift.day), time=shift.clock())
    shift.at("23:42")  # the second of these leaves before midnight and arrives after it
    sopron_crossings(shift, 7799, 1)
    shift.acknowledge(shift.send("baumgarten", "8901", time=shift.clock()))
    shift.later(240)
    shift.send("baumgarten", "8902", time=shift.clock())
    shift.assert_at_rest(trains=31)

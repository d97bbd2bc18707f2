from dataclasses import replace

import icalendar

import railplanner
from railplanner import agree, export_calendar, simulate
from railplanner.model.columns import VEHICLES
from railplanner.model.edits.edit_rows import set_cells
from tests.months import closed, read, small_fleet

FLEET = small_fleet(months=5)


def events(fleet, path):
    export_calendar(simulate(fleet), path)
    found = icalendar.Calendar.from_ical(path.read_bytes()).walk("VEVENT")
    assert len({str(event["uid"]) for event in found}) == len(found)
    return {
        str(event["uid"]): (
            f"{event.decoded('dtstart'):%m-%d}",
            event["sequence"],
            event.get("status"),
        )
        for event in found
    }


def with_km(fleet, km):
    return replace(fleet, jobs=(*fleet.jobs[:2], replace(fleet.jobs[2], km_per_day=km)))


def test_a_visit_keeps_its_uid_for_life_and_each_move_raises_its_sequence(tmp_path):
    _, v2, v3 = first = events(FLEET, tmp_path / "a.ics")
    assert events(agree(FLEET), tmp_path / "b.ics") == first
    january = closed(FLEET, read("V3", "01-31", 105_100))
    assert events(january, tmp_path / "c.ics") == {v2: ("02-10", 0, None), v3: ("04-10", 1, None)}
    renamed = set_cells(
        replace(january, name="Other"), VEHICLES, {(2, VEHICLES.columns[0]): "Three"}
    )
    february = closed(agree(renamed), read("Three", "02-29", 108_500))
    assert events(february, tmp_path / "d.ics") == {v3: ("04-05", 2, None)}


def test_a_dropped_visit_is_cancelled_and_stays_so(tmp_path):
    v3 = list(events(FLEET, tmp_path / "a.ics"))[2]
    slower = with_km(agree(FLEET), 10)
    for number, fleet in enumerate((slower, agree(slower), closed(agree(slower)))):
        assert events(fleet, tmp_path / f"{number}.ics")[v3] == ("04-30", 1, "CANCELLED")


def test_every_unchanged_event_keeps_its_uid_through_a_new_file_from_a_later_month(tmp_path):
    rental = railplanner.example()
    before, later = events(rental, tmp_path / "a.ics"), rental
    for start in ("2027-03", "2028-01"):
        later = railplanner.roll_forward(later, simulate(later).plan, start).project
        after = events(later, tmp_path / f"{start}.ics")
        assert len(after) > 70
        assert after.items() <= before.items()


def test_without_an_agreed_plan_the_file_that_is_replaced_tells_what_moved(tmp_path):
    path = tmp_path / "a.ics"
    v3 = list(events(FLEET, path))[2]
    seen = [events(with_km(FLEET, km), path)[v3] for km in (120, 120, 10, 10, 100)]
    assert seen == [
        ("04-10", 1, None),
        ("04-10", 1, None),
        ("04-10", 2, "CANCELLED"),
        ("04-10", 2, "CANCELLED"),
        ("04-30", 3, None),
    ]


def test_a_calendar_without_events_is_valid_and_any_other_file_is_just_replaced(tmp_path):
    (path := tmp_path / "a.ics").write_bytes(b"\xff not a calendar")
    assert events(replace(FLEET, months=1, vehicles=FLEET.vehicles[2:]), path) == {}
    calendar = icalendar.Calendar.from_ical(path.read_bytes())
    assert [part.name for part in calendar.walk()] == ["VCALENDAR", "VTIMEZONE", "STANDARD"]

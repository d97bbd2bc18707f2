import pytest

from railplanner.model import Booking, InputError, Job, Pin, Vehicle, VehicleType
from railplanner.simulation import check_plan, fit_plan, simulate
from tests.builders import START, day, level, plan, project, starts

FLEET = project(
    [level("A", days=40, advance_days=10), level("B", days=400)],
    [Vehicle("V1", "X"), Vehicle("V2", "Y"), Vehicle("V3", "Y", first=START + 1)],
    [Job("Any", 1), Job("OnlyX", 1, types=("X",)), Job("Late", 1, START + 1)],
    months=2,
    types=[VehicleType("X", "T"), VehicleType("Y", "T")],
    pins=[Pin("V3", "Late", START + 1)],
)
VALID = "OnlyX OnlyX", "Any Any", "- Late"


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (("Any OnlyX", *VALID[1:]), "2024-01, V1: Any is also given to V2"),
        (("OnlyX Any", "Any OnlyX", "- Late"), "2024-02, V2: OnlyX is not open to the type Y"),
        (("OnlyX OnlyX", "Late Any", "- Late"), "2024-01, V2: Late does not run in that month"),
        (("OnlyX OnlyX", "Any Late", "- Any"), "2024-02, V3: it has Any, but is fixed to Late"),
        (
            ("OnlyX OnlyX", "- Any", "Any Late"),
            "2024-01, V3: it has Any, but is not in the fleet then",
        ),
        (("OnlyX -", *VALID[1:]), "2024-02, V1: it stands idle while OnlyX has no vehicle"),
        # V2 cannot take OnlyX itself, but it could free V1 to.
        (
            ("Any OnlyX", "- Any", "- Late"),
            "2024-01, V2: it stands idle while OnlyX has no vehicle",
        ),
        (("OnlyX", "Any", "-"), "it covers 1 month from 2024-01, but the horizon is 2"),
    ],
)
def test_a_broken_rule_is_named_with_its_month_and_vehicle(rows, message):
    with pytest.raises(InputError, match=message):
        simulate(FLEET, plan(FLEET, *rows))


def test_a_visit_may_be_brought_forward_by_its_advance_days():
    # A falls due on 10 February.
    early = plan(FLEET, *VALID, bookings=[Booking("V1", "A", day("01-31"))])
    assert starts(simulate(FLEET, early))[0] == "01-31"


@pytest.mark.parametrize(
    ("booking", "reason"),
    [
        (Booking("V1", "A", day("01-30")), "would not fall due within the 10 advance days"),
        (Booking("V1", "B", day("01-30")), "has no advance days"),
        (Booking("V3", "A", day("01-30")), "outside its months"),
        (Booking("V9", "A", day("01-30")), "no such vehicle"),
    ],
)
def test_any_other_booking_is_refused_and_fitting_drops_it(booking, reason):
    early = plan(FLEET, *VALID, bookings=[booking])
    (problem,) = check_plan(FLEET, early)
    assert f"2024-01, {booking.vehicle}: " in problem.message
    assert reason in problem.message
    assert fit_plan(FLEET, early) == plan(FLEET, *VALID)

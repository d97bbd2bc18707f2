"""Takes the bookings that lapse out of a plan."""

from dataclasses import replace

import numpy as np

from railplanner.model import Plan
from railplanner.model.limits import MAX_LEVELS
from railplanner.simulation.arrays.records import LAPSE
from railplanner.simulation.results.event_log import Describer
from railplanner.solvers.task import Task

_NO_VISITS = 1 << MAX_LEVELS  # as the levels to log


def without_lapses(task: Task, plan: Plan) -> Plan:
    """That changes no figure, unless one of them named a workshop and so kept its visit from
    merging elsewhere. Then others may lapse in turn. The fixed months' bookings stay."""
    describer, room = Describer(task.project), np.full(len(plan.grid), plan.months)
    while plan.bookings:
        log, _ = task.replay(plan).logged(_NO_VISITS, room)
        lapsed = set(map(describer.lapse, log[log["kind"] == LAPSE]))
        lapsed -= {replace(each, workshop=None) for each in task.fixed_bookings}
        if not lapsed:
            break
        kept = (each for each in plan.bookings if replace(each, workshop=None) not in lapsed)
        plan = replace(plan, bookings=tuple(kept))
    return plan

"""The dispatcher's lists: who is to be checked, who waits, who is free, and what is not run."""

from railplanner.jit import inlined
from railplanner.simulation.arrays.fleet import Fleet
from railplanner.simulation.arrays.records import NEVER, NOBODY, Records, unsigned, whole
from railplanner.simulation.arrays.yard import WORD, Yard
from railplanner.simulation.kernel.bits import lowest


@inlined
def _place_of(vehicle: int) -> tuple[int, int]:
    """Its number in a set of vehicles, and its bit there."""
    return unsigned(vehicle) // unsigned(WORD), whole(1) << (vehicle & (WORD - 1))


@inlined
def put_on_agenda(yard: Yard, day_of_month: int, step: int, vehicle: int) -> None:
    word, bit = _place_of(vehicle)
    yard.agenda[unsigned(day_of_month), unsigned(step), word] |= bit
    yard.counts[0].busy_days |= 1 << day_of_month


@inlined
def line_up_agenda(yard: Yard, day_of_month: int, step: int) -> int:
    """Move a step's vehicles into the line, in table order. Returns how many there are."""
    count, day, step = whole(0), unsigned(day_of_month), unsigned(step)
    for word in range(yard.agenda.shape[2]):
        bits = yard.agenda[day, step, unsigned(word)]
        yard.agenda[day, step, unsigned(word)] = 0
        while bits:
            yard.line[unsigned(count)] = word * WORD + lowest(bits)
            bits &= bits - 1
            count += 1
    return count


@inlined
def join_queue(yard: Yard, vehicle: int) -> None:
    queue, counts, own = yard.queue, yard.counts[0], yard.states[vehicle].waiting_since
    place, yard.places[vehicle].until = counts.queue, 0
    while place and (yard.states[queue[place - 1]].waiting_since, whole(queue[place - 1])) > (
        own,
        vehicle,
    ):
        queue[place] = queue[place - 1]
        place -= 1
    queue[place] = vehicle
    counts.queue += 1


@inlined
def stay_in_queue(yard: Yard, vehicle: int) -> None:
    """For those of the line, in its order."""
    yard.queue[unsigned(yard.counts[0].queue)] = vehicle
    yard.counts[0].queue += 1


@inlined
def line_up_queue(yard: Yard) -> int:
    """Move the queue into the line. Whoever must still wait joins it again."""
    count, yard.counts[0].queue = whole(yard.counts[0].queue), 0
    for place in range(count):
        yard.line[place] = yard.queue[place]
    return count


@inlined
def list_as_unrun(yard: Yard, prices: Records, job: int) -> None:
    """`prices` is the month's row of WORK."""
    unrun, counts, hire = yard.unrun, yard.counts[0], prices[job + 1].hire
    if yard.posts[job].is_listed:
        return
    place = counts.unrun
    while place and (prices[unrun[place - 1] + 1].hire, job) < (hire, whole(unrun[place - 1])):
        unrun[place] = unrun[place - 1]
        place -= 1
    unrun[place], yard.posts[job].is_listed = job, True
    counts.unrun += 1


@inlined
def set_free(yard: Yard, kind: int, vehicle: int, is_free: bool) -> None:
    word, bit = _place_of(vehicle)
    if is_free != (yard.free[kind, word] & bit != 0):
        yard.free[kind, word] ^= bit
        yard.free_count[kind] += 1 if is_free else -1
        yard.counts[0].free += 1 if is_free else -1


@inlined
def first_free(fleet: Fleet, yard: Yard, month: int, job: int) -> int:
    """The free spare that the job allows whose type the fewest jobs allow; then by table order."""
    best = whole(NEVER), whole(NOBODY)
    for kind in range(len(yard.free_count)):
        if yard.free_count[kind] and fleet.open_to[fleet.work[month, job + 1].types, kind]:
            word = 0
            while not yard.free[kind, word]:
                word += 1
            vehicle = word * WORD + lowest(yard.free[kind, word])
            own = whole(fleet.jobs_open[month, kind]), vehicle
            best = own if own < best else best
    return best[1]

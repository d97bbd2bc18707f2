"""The population that GA and GARDX share: its first members, its offspring and their selection."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from railplanner.jit import inner, kernel
from railplanner.simulation.arrays.records import Records
from railplanner.solvers.paper.crossovers import pmx, rox, tpx
from railplanner.solvers.paper.genome import Judge, Method, Search, copy_genome, evaluate
from railplanner.solvers.randomness import below, seed_of, uniform

_STATE = np.dtype(
    [("random", "u8")] + [(name, "i8") for name in ("size", "seeds", "mix", "double", "next")]
)


class Population(NamedTuple):
    state: Records
    genomes: Records  # the population and one generation of offspring
    energies: Records
    order: Records  # the population first, best first; then the places for offspring
    genome: Records  # the one that is being evaluated
    x: Records
    y: Records
    keep: Records
    marks: Records


def breed(runner: Search, seeds: Sequence[Records], double_crossover: bool) -> None:
    parameters, first = runner.task.parameters, runner.first
    size = int(parameters["population"])
    total = size + int(parameters["offspring"])
    mix = max(int(parameters["mix"] * len(first) + 1e-9), 1)
    genomes = np.zeros((total, *first.shape), np.int16)
    genomes[: len(seeds)] = seeds
    row = (seed_of(runner.task.seed, 3), size, len(seeds), mix, double_crossover, 0)
    population = Population(
        np.array([row], _STATE),
        genomes,
        np.zeros(total),
        np.arange(total),
        first.copy(),
        first.copy(),
        first.copy(),
        np.zeros(first.shape[1], np.bool_),
        np.zeros(first.shape[1], np.int64),
    )
    runner.run(METHOD, population)


@kernel
def _propose(population: Population) -> None:
    state = population.state[0]
    if state.next >= state.size:
        _cross(population, population.genome)
    elif state.next >= state.seeds:
        _found(population, population.genome)
    else:
        copy_genome(population.genomes[state.next], population.genome)


@kernel
def _learn(population: Population, energy: float) -> None:
    state, order, energies = population.state[0], population.order, population.energies
    copy_genome(population.genome, population.genomes[order[state.next]])
    energies[order[state.next]] = energy
    state.next += 1
    if state.next < len(order):
        return
    # The best survive. Offspring win ties, so that the search can drift over plateaus.
    for end in range(1, len(order)):
        member, place = order[end], end
        while place and (
            energies[order[place - 1]] > energies[member]
            or (end >= state.size and energies[order[place - 1]] == energies[member])
        ):
            order[place] = order[place - 1]
            place -= 1
        order[place] = member
    state.next = state.size


@kernel
def _step(judge: Judge, population: Population, evaluations: int) -> None:
    for _ in range(evaluations):
        _propose(population)
        _learn(population, evaluate(judge, population.genome))


METHOD = Method(_propose, _learn, _step)


@inner
def _found(population: Population, genome: Records) -> None:
    """The first half of the population is random; the second is the first seed, shaken."""
    state, places = population.state[0], genome.shape[1]
    copy_genome(population.genomes[0], genome)
    is_random = state.next < state.size // 2
    for jobs in genome:
        for turn in range(places if is_random else places // 2):
            one = turn if is_random else below(state, places)
            other = below(state, turn + 1 if is_random else places)
            jobs[one], jobs[other] = jobs[other], jobs[one]


@inner
def _cross(population: Population, child: Records) -> None:
    state, (months, places) = population.state[0], child.shape
    x = population.genomes[population.order[below(state, state.size)]]
    y = population.genomes[population.order[below(state, state.size)]]
    if state.double:
        tpx(x, y, below(state, months), below(state, months), population.x, population.y)
        x, y = population.x, population.y
    copy_genome(x, child)
    for _ in range(state.mix):
        month = below(state, months)
        if state.double:
            for place in range(places):
                population.keep[place] = uniform(state) < 0.5
            rox(x[month], y[month], population.keep, child[month], population.marks)
        else:
            one, other = below(state, places), below(state, places)
            pmx(x[month], y[month], one, other, child[month], population.marks)

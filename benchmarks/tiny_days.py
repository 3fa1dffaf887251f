"""Hold the search against the exact method on tiny days with one-way and missing roads."""

import math
import random
from collections import Counter

import numpy as np

from benchmarks.results import make_parser, print_header, print_row
from trbot.model import Costs, Customer, Fleet, Instance, Stop
from trbot.model.instance import Policy
from trbot.solver import solve
from trbot.solver.methods import exact

OUTCOMES = OPTIMAL, DEARER, LEFT_OUT, UNPROVEN = "optimal", "dearer", "a customer left out", "no proof"
_POLICIES: tuple[Policy, ...] = ("moving", "moving", "flexible", "waiting")


def main() -> None:
    parser = make_parser(__doc__)
    parser.add_argument("--days", type=int, default=3000)
    options = parser.parse_args()
    outcomes: dict[str, Counter[str]] = {policy: Counter() for policy in _POLICIES}
    for seed in range(options.seed, options.seed + options.days):
        day = tiny_day(seed)
        outcomes[day.policy][outcome := compare(day)] += 1
        if outcome != OPTIMAL:
            print(f"seed {seed}: {outcome}", flush=True)
    print_header("policy", "days", *OUTCOMES)
    for policy, counts in outcomes.items():
        print_row(policy, counts.total(), *(counts[outcome] for outcome in OUTCOMES))


def compare(day: Instance) -> str:
    """One of `OUTCOMES`, for a search of a few hundredths of a second."""
    found = solve(day, iterations=5000, workers=1).plan
    best = exact.run(day, seconds=20, start=found)
    if len(best.plan.unserved) < len(found.unserved):
        return LEFT_OUT
    if best.plan.cost < found.cost - 1e-6:
        return DEARER
    return OPTIMAL if best.proven else UNPROVEN


def tiny_day(seed: int) -> Instance:
    """Three to six stops and one to three customers. Times obey no triangle inequality."""
    chance = random.Random(seed)
    policy = _POLICIES[seed % len(_POLICIES)]
    stops = chance.randint(3, 6 if policy == "moving" else 4)
    count = chance.randint(1, 3 if policy == "moving" else 2)

    def times(rows: int, columns: int, missing: float) -> np.ndarray:
        cells = [math.inf if chance.random() < missing else chance.randint(1, 12) for _ in range(rows * columns)]
        return np.reshape(cells, (rows, columns))

    def customer(number: int) -> Customer:
        deadline, door = chance.choice([None, chance.randint(5, 30)]), chance.choice([None, chance.randrange(1, stops)])
        return Customer(f"c{number}", 1, chance.choice([0, 0, 10]), deadline, door_stop=door)

    roads = times(stops, stops, chance.choice([0.3, 0.45, 0.6]))
    np.fill_diagonal(roads, 0)
    return Instance(
        Fleet(chance.randint(1, 2), chance.randint(1, 2), robot_range=chance.choice([None, 14])),
        Costs(1, chance.choice([0, 0.5]), 0.25, 2, chance.choice([0, 5])),
        tuple(Stop(f"s{number}") for number in range(stops)),
        tuple(customer(number) for number in range(count)),
        roads,
        times(stops, count, 0.5),
        times(count, stops, 0.5),
        policy,
    )


if __name__ == "__main__":
    main()

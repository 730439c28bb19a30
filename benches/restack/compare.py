"""Compares `moveday restack` with an exact solver, on seeded cases of 30 teams and 10 storeys.

Usage: python compare.py MOVEDAY [CASES]. It needs SciPy, whose mixed-integer solver is HiGHS.
"""

import json
import random
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy
from scipy.optimize import Bounds, LinearConstraint, milp

TEAMS, STOREYS, SEATS = 30, 10, 120
SOLVER_SECONDS = 120


def make_case(seed: int) -> tuple[numpy.ndarray, list[int]]:
    """Returns the heads of each team on each storey, and the storeys to empty."""
    rng = random.Random(seed)
    vacated = rng.sample(range(STOREYS), seed % 3)
    weights = [rng.uniform(1, 6) for _ in range(TEAMS)]
    people = rng.uniform(0.85, 0.98) * SEATS * (STOREYS - len(vacated))
    heads = numpy.zeros((TEAMS, STOREYS), dtype=int)
    for team, weight in enumerate(weights):
        homes = rng.sample(range(STOREYS), rng.randint(1, 3))
        for _ in range(int(people * weight / sum(weights))):
            free = [storey for storey in range(STOREYS) if heads[:, storey].sum() < SEATS]
            heads[team, rng.choice([home for home in homes if home in free] or free[:1])] += 1
    return heads, vacated


def fewest_moves(heads: numpy.ndarray, vacated: list[int]) -> tuple[float, bool]:
    """Returns a bound on the moves that put each team on one storey, and whether a plan is known to reach it."""
    sizes = heads.sum(axis=1)
    seats = [0 if storey in vacated else SEATS for storey in range(STOREYS)]
    one_storey = LinearConstraint(numpy.kron(numpy.eye(TEAMS), numpy.ones(STOREYS)), 1, 1)
    fits = LinearConstraint(numpy.kron(sizes, numpy.eye(STOREYS)), 0, seats)
    moves = (sizes[:, None] - heads).ravel()
    options = {"time_limit": SOLVER_SECONDS, "mip_rel_gap": 0}
    result = milp(moves, constraints=[one_storey, fits], integrality=1, bounds=Bounds(0, 1), options=options)
    return result.mip_dual_bound, result.status == 0


def restack(moveday: str, heads: numpy.ndarray, vacated: list[int]) -> tuple[int, int]:
    """Returns Moveday's number of moves, and how many teams it leaves split."""
    with tempfile.TemporaryDirectory() as folder:

        def run(*arguments: str) -> bytes:
            return subprocess.run([moveday, *arguments], cwd=folder, check=True, capture_output=True).stdout

        rooms = ["storey,space,seats"] + [f"Level {storey},R{storey},{SEATS}" for storey in range(STOREYS)]
        people = ["name,department,space"] + [
            f"P{team}-{storey}-{index},T{team},R{storey}"
            for (team, storey), count in numpy.ndenumerate(heads)
            for index in range(count)
        ]
        for rows in rooms, people:
            Path(folder, "sheet.csv").write_text("\n".join(rows))
            run("import", "p.ron", "sheet.csv")
        run("restack", "p.ron", "--schedule", "Plan", *(f"--vacate=Level {storey}" for storey in vacated))
        after = json.loads(run("table", "p.ron", "people", "--schedule", "Plan", "--format", "json"))
        moves = json.loads(run("table", "p.ron", "moves", "--format", "json"))
        return len(moves), len({(row["department"], row["storey"]) for row in after}) - TEAMS


def main() -> int:
    moveday, cases = str(Path(sys.argv[1]).resolve()), int(sys.argv[2]) if len(sys.argv) > 2 else 12
    missed = 0
    for seed in range(cases):
        heads, vacated = make_case(seed)
        least, is_proved = fewest_moves(heads, vacated)
        moves, split = restack(moveday, heads, vacated)
        percent = (moves / least - 1) * 100
        missed += split > 0 or percent > 2
        kind = "the fewest" if is_proved else "a lower bound"
        print(f"Case {seed}: {moves} moves, {percent:.1f}% over {kind}, {least:.0f}; {split} split", flush=True)
    return int(missed > 0)


if __name__ == "__main__":
    sys.exit(main())

import dataclasses
import json
import math
import threading

import pytest
from click.testing import CliRunner
from helpers import brute_force_variant, seeded_layouts

import hybridkit as hk
from hybridkit.cli import main
from hybridkit.crp import solve as solving
from hybridkit.crp.auto import members, team
from hybridkit.crp.auto.annealer import Annealer
from hybridkit.crp.blocks import annealing, methods
from hybridkit.crp.trees.incumbent import Incumbent
from hybridkit.study import Study

HARD = hk.draw_bay(12, 10, height=10, seed=1)


@pytest.mark.parametrize("moves", ["restricted", "unrestricted"])
def test_it_proves_what_brute_force_finds(moves):
    for stacks, tiers in seeded_layouts(300, [(1, 3), (2, 5), (3, 3), (3, 4), (4, 3)], seed=9):
        if (optimum := brute_force_variant(stacks, tiers, moves)) < math.inf:
            solution = hk.solve(hk.Bay(stacks, tiers), "auto", moves=moves, time_limit=60)
            assert (solution.relocations, solution.lower_bound) == (optimum, optimum), stacks
            assert solution.proved_by


@pytest.mark.parametrize("jobs", [1, 3])
def test_members_that_share_a_plan_and_a_bound_prove_the_known_optima(jobs, monkeypatch):
    monkeypatch.setattr(team, "OPENING_TURNS", 0)
    for bay in hk.bundled_bays("6x6"):
        solution = hk.solve(bay, "auto", jobs=jobs, time_limit=600)
        assert solution.relocations == solution.lower_bound == bay.optimum
        times, costs, bounds, _ = map(list, zip(*solution.milestones, strict=True))
        assert (times, costs, bounds) == (sorted(times), sorted(costs, reverse=True), sorted(bounds))
        assert (costs[0], costs[-1], bounds[-1]) == (hk.solve(bay, "minmax").relocations, bay.optimum, bay.optimum)


def test_the_result_says_who_found_the_plan_and_who_proved_it():
    easy, hard = (hk.solve(bay, "auto", time_limit=60) for bay in ([[1, 4], [3, 2], []], hk.bundled_bays("6x7")[1]))
    assert "(auto: found by minmax, proved by bound)" in easy.summary
    assert (hard.found_by, hard.proved_by) == ("forecast", "exact")
    other = hk.solve(HARD, "minmax")
    assert (other.found_by, other.proved_by, other.milestones) == (None, None, ())
    assert "found_by" not in other.to_dict()


def test_a_known_optimum_is_no_proof_of_its_own():
    known = hk.Bay(HARD.stacks, HARD.tiers, optimum=hk.solve(HARD, "minmax").relocations)
    solution = hk.solve(known, "auto", target=known.optimum)
    assert (solution.optimal, solution.proved_by) == (True, None)


def test_with_no_limit_it_ends_by_itself(monkeypatch):
    monkeypatch.setattr(solving, "AUTO_SECONDS", 0.2)
    solution = hk.solve(HARD, "auto", jobs=2)
    assert (solution.proved_by, solution.optimal) == (None, False)
    assert solution.seconds >= 0.2


@pytest.mark.parametrize("moves", ["restricted", "unrestricted"])
@pytest.mark.parametrize(("tiers", "stacks", "height", "group"), [(30, 12, 15, 1), (17, 20, 15, 4), (8, 140, 6, 1)])
def test_large_bays_get_shorter_plans_than_the_rule(tiers, stacks, height, group, moves):
    bay = hk.draw_bay(tiers, stacks, height=height, seed=2, group=group, moves=moves)
    first = hk.solve(bay, "minmax")
    goal = max(first.relocations - 1, first.lower_bound)
    assert hk.solve(bay, "auto", target=goal, time_limit=60, jobs=2).relocations <= goal


@pytest.mark.parametrize("objective", ["relocations", "time"])
def test_blocks(objective):
    block = hk.draw_block(2, 2, 3, seed=1)
    solution, exact = (hk.solve(block, method, objective=objective) for method in ("auto", "exact"))
    cost = "crane_seconds" if objective == "time" else "relocations"
    assert getattr(solution, cost) == getattr(exact, cost)
    assert solution.found_by and solution.proved_by


@pytest.mark.parametrize(("bays", "group"), [(1, 1), (2, 3)])
def test_for_crane_time_every_core_anneals(bays, group, monkeypatch):
    block, threads, try_changes = hk.draw_block(bays, 8, 6, seed=1, group=group), set(), annealing.k.try_changes

    def watched(*arguments):
        threads.add(threading.current_thread().name)
        if len(threads) >= 3 and threading.current_thread() is threading.main_thread():
            raise KeyboardInterrupt
        return try_changes(*arguments)

    hk.solve([[1]], "auto", objective="time")
    before = threading.active_count()
    monkeypatch.setattr(methods, "SHARE", 0.0)
    monkeypatch.setattr(annealing.k, "try_changes", watched)
    solution = hk.solve(block, "auto", objective="time", jobs=3, time_limit=600)
    assert (solution.interrupted, threading.active_count()) == (True, before)
    costs = [step.cost for step in solution.milestones]
    assert costs == sorted(costs, reverse=True)
    assert costs[-1] == pytest.approx(solution.crane_seconds)


def test_ctrl_c_keeps_the_best_plan_and_leaves_no_thread(monkeypatch):
    hk.solve([[1]], "auto")
    checks, threads = iter(range(30)), threading.active_count()

    def check_clock(self):
        if next(checks, None) is None:
            raise KeyboardInterrupt

    monkeypatch.setattr(Incumbent, "check_clock", check_clock)
    solution = hk.solve(HARD, "auto", time_limit=600, jobs=2)
    assert (solution.interrupted, threading.active_count()) == (True, threads)
    assert solution.relocations < hk.solve(HARD, "minmax").relocations


def test_a_members_error_on_another_core_comes_through(monkeypatch):
    def steps(self):
        while threading.current_thread() is threading.main_thread():
            yield
        raise ZeroDivisionError

    monkeypatch.setattr(members.Forecaster, "steps", steps)
    with pytest.raises(ZeroDivisionError):
        hk.solve(HARD, "auto", time_limit=600, jobs=2)


def test_the_command_a_study_and_the_picture(tmp_path):
    bay = hk.bundled_bays("6x7")[1]
    hk.write_bay(bay, tmp_path / "bay.txt")
    command = ["solve", str(tmp_path / "bay.txt"), "--method", "auto", "--time-limit", "60"]
    answer = json.loads(CliRunner().invoke(main, [*command, "--json"]).stdout)
    assert (answer["relocations"], answer["found_by"], answer["proved_by"]) == (bay.optimum, "forecast", "exact")
    (tmp_path / "printed.txt").write_text(CliRunner().invoke(main, command).stdout, encoding="utf-8")
    assert hk.replay(bay, hk.read_plan(tmp_path / "printed.txt")) == bay.optimum
    assert Study([bay], method="auto", time_limit=60).run(jobs=1)["relocations"].tolist() == [bay.optimum]

    solution = hk.solve(bay, "auto", time_limit=60)
    plan, bound, *_ = hk.plots.plan_and_bound(solution).lines
    assert plan.get_ydata()[0] > plan.get_ydata()[-1] == bay.optimum == bound.get_ydata()[-1] > bound.get_ydata()[0]
    with pytest.raises(hk.HybridkitError, match="auto"):
        hk.plots.plan_and_bound(hk.solve(bay, "minmax"))


@pytest.mark.parametrize("span", [1.2, 3, 12, 45, 60, 1e3, 1e6])
def test_the_labels_of_time_can_be_read_however_long_it_took(span):
    solution = hk.solve(hk.bundled_bays("6x7")[1], "auto", time_limit=60)
    first, *_, last = solution.milestones
    steps = first._replace(seconds=2.7e-4), last._replace(seconds=2.7e-4 * span)
    ax = hk.plots.plan_and_bound(dataclasses.replace(solution, milestones=steps, seconds=steps[1].seconds))
    ax.figure.canvas.draw()
    low, high = ax.get_xlim()
    labels = [text for text in ax.get_xticklabels(which="both") if low <= text.get_position()[0] <= high]
    boxes = [text.get_window_extent() for text in labels if text.get_text()]
    assert len(boxes) >= 2 and all(box.count_overlaps(boxes) == 1 for box in boxes)


def test_on_a_very_tall_bay_a_free_crane_gets_the_forecasts_restricted_plan_too():
    bay = hk.draw_bay(62, 40, height=60, seed=1)
    goal = len(members.ForecastBeam(bay, members.weights_for(bay), 1).run())
    assert hk.solve(bay, "auto", moves="unrestricted", target=goal, time_limit=60).relocations <= goal


@pytest.mark.parametrize("moves", ["restricted", "unrestricted"])
def test_annealing_takes_in_the_teams_plan_and_improves_on_it(moves):
    bay = hk.draw_bay(17, 12, height=15, seed=1, moves=moves)
    together = team.Team(best := Incumbent(bay))
    annealer, forecaster = Annealer(together), members.Forecaster(together, 1.0)
    while together.finder != "forecast":
        next(forecaster.turns)
    given = len(best.plan)
    for _ in range(30):
        next(annealer.turns)
    assert hk.replay(bay, best.root.spell_out(best.plan)) == len(best.plan) < given
    assert best.milestones[-1].by == "annealing"


def test_annealing_leaves_a_plan_with_unrestricted_moves_alone():
    together = team.Team(best := Incumbent(HARD.with_moves("unrestricted")))
    annealer, beam = Annealer(together), members.RollOutBeam(together, 1.0)
    while together.finder != "beam":
        next(beam.turns)
    given = best.plan
    for _ in range(10):
        next(annealer.turns)
    assert (annealer.is_resting, annealer.evaluations, best.plan) == (True, 0, given)

import json
import os
import signal
import subprocess
import sys
from dataclasses import asdict, replace

import pytest
from pypdf import PdfReader

import railplanner
from railplanner import solvers
from railplanner.cli import bench, main
from railplanner.model.edits.what_if import with_typical_risks
from tests.builders import CASES

KEYS = [
    "availability_days",
    "maintenance_cost",
    "hire_cost",
    "reassignment_cost",
    "wear_change",
    "total_cost",
    "reassignments",
    "overload_days",
    "visit_count",
    "stand_ins",
    "stand_in_cost",
    "waiting_days",
    "hire_days",
    "owning_cost",
    "return_cost",
    "cash",
    "present_value",
    "money_waiting_days",
    "overspend",
    "years",
]
HORIZON = "--start", "2024-01", "--months", 6


@pytest.fixture
def run(command):
    command("new", "f.rail", "--from", CASES / "edges", *HORIZON, "--reassignment-cost", 10)
    return command


def test_simulate_prints_the_fixed_keys_and_changes_nothing(run, tmp_path):
    before = (tmp_path / "f.rail").read_bytes()
    figures = run(
        "simulate", "f.rail", "--schedule", CASES / "edges/expected/schedule.csv", "--json"
    )
    assert list(figures) == KEYS
    assert [
        figures[key] for key in ("availability_days", "maintenance_cost", "reassignment_cost")
    ] == [399.5, 914_000, 150]
    assert "warning: A 703 is overdue" in run("simulate", "f.rail")
    assert (tmp_path / "f.rail").read_bytes() == before


@pytest.mark.parametrize("solver", solvers.SOLVERS)
def test_solve_adds_a_run_whose_export_simulates_to_the_same(run, solver):
    solved = run(
        "solve", "f.rail", "--solver", solver, "--evaluations", 500, "--json", "--export", "out"
    )
    search = "evaluations", "seconds", "baseline", "slots_booked", "discarded"
    assert list(solved) == [*KEYS, *search]
    assert solved["baseline"] == run("simulate", "f.rail", "--json")
    for source in (("--schedule", "out/schedule.csv"), ("--run", f"{solver} total")):
        assert run("simulate", "f.rail", *source, "--json") == {key: solved[key] for key in KEYS}


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (("new", "f.rail", "--from", CASES / "edges", *HORIZON), "give --force"),
        (("new", "g.rail", "--from", CASES / "edges"), "give --start and --months"),
        (("new", "g.rail", "--from", "nowhere", *HORIZON), "nowhere: cannot be read"),
        (
            ("new", "g.rail", "--from", CASES / "edges", "--start", "2024-13", "--months", 6),
            "2024-13 is not a month",
        ),
        (
            ("new", "g.rail", "--from", CASES / "edges", "--start", "2024-01", "--months", 0),
            "horizon is 0 months",
        ),
        (("new", "no/g.rail", "--example", "rental"), "no such file or folder"),
        (
            ("new", "g.rail", "--example", "rental", "--stand-in-days", -1),
            "stand_in_days: -1 is negative",
        ),
        (("forecast", "f.rail", "--from-level", "Z"), "there is no level 'Z'"),
        (("simulate", "g.rail"), "g.rail: cannot be read"),
        (("simulate", CASES / "edges/jobs.csv"), "is not a RailPlanner project"),
        (("simulate", "f.rail", "--run", "x"), "no runs yet"),
        (("simulate", "f.rail", "--export", "f.rail"), "a file stands where a folder is needed"),
        (("solve", "f.rail", "--time", -1), "above 0"),
        (("solve", "f.rail", "--time", "soon"), "--time"),
        (("solve", "f.rail", "--solver", "x"), "no solver 'x'"),
        (("solve", "f.rail", "--solver", "ga", "--parameter", "mix"), "a name and a number"),
        (("replan", "f.rail", "f.rail", "--start", "2024-03"), "a file of its own"),
        (("report", "f.rail", "f.rail"), "must end in .pdf"),
        (("bench", "--case", "tram"), "no case matches tram"),
    ],
)
def test_bad_input_exits_with_2_names_the_cause_and_changes_nothing(run, tmp_path, words, message):
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    assert message in run(*words, code=2)
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_solve_refuses_before_it_searches_if_it_could_not_save(run, monkeypatch):
    monkeypatch.setattr(os, "access", lambda _, mode: mode != os.W_OK)
    assert "read-only" in run("solve", "f.rail", "--time", 600, code=2)


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
def test_the_window_says_so_if_there_is_no_display(run, monkeypatch):
    for name in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"):
        monkeypatch.delenv(name, raising=False)
    assert "no display" in run("f.rail", code=2)


def test_a_template_does_not_replace_tables_unless_forced(run, tmp_path):
    run("export", "f.rail", "t")
    assert "give --force" in run("template", "t", code=2)
    run("template", "t", "--force")
    headers = "type,policy,failures_per_100k_km,repair_days,repair_cost,cost_per_year\n"
    assert (tmp_path / "t/types.csv").read_text() == headers


def test_an_ambiguous_table_is_refused_with_the_option_that_settles_it(run, tmp_path):
    run("export", "f.rail", "t")
    (tmp_path / "t/jobs.csv").write_text("job;km_per_day\nCoal;2,500\n")
    assert "--decimal comma" in run("new", "g.rail", "--from", "t", code=2)
    run("new", "g.rail", "--from", "t", "--decimal", "comma")
    assert railplanner.load("g.rail").jobs[0].km_per_day == 2.5


@pytest.mark.parametrize("change", [{"notes": "theirs"}, {"months": 5}])
def test_solve_notices_that_someone_else_saved_the_file(run, monkeypatch, change):
    def solve_while_edited(project, *words, **more):
        railplanner.save(replace(project, **change), "f.rail")
        return railplanner.solve(project, *words, **more)

    monkeypatch.setattr(solvers, "solve", solve_while_edited)
    same_inputs = "notes" in change
    assert "changed by someone else" in run(
        "solve", "f.rail", "--evaluations", 50, code=0 if same_inputs else 2
    )
    theirs = railplanner.load("f.rail")
    assert replace(theirs, **change) == theirs
    assert len(railplanner.load("f.rail" if same_inputs else "f (solved 1).rail").runs) == 1


def test_a_plan_is_tested_weighed_replanned_and_reported(run, tmp_path):
    run("solve", "f.rail", "--evaluations", 2_000, "--robust", 5, "--name", "mine")
    result = run(
        "sensitivity", "f.rail", "--scenarios", 40, "--drift", 2, "--export", "s", "--json"
    )
    assert result["low_saving"] <= result["median_saving"] <= result["high_saving"]
    assert len((tmp_path / "s/savings.csv").read_text().splitlines()) == 41
    assert "beats the baseline in" in run("sensitivity", "f.rail", "--scenarios", 10)
    plans = run(
        "tradeoffs", "f.rail", "--against", "reassignments", "--evaluations", 4_000, "--json"
    )["plans"]
    assert [saved.name for saved in railplanner.load("f.rail").runs[1:]] == [
        plan["run"] for plan in plans
    ]
    run("report", "f.rail", "r.pdf", "--run", "mine", "--sensitivity", 5, "--scenarios", 10)
    assert (tmp_path / "r.pdf").read_bytes().startswith(b"%PDF")

    (tmp_path / "done.csv").write_text(
        "vehicle,level,date,km\nŁódź-3,Check,2024-02-25,12\n", "utf-8"
    )
    assert "Check_km" in run(
        "replan",
        "f.rail",
        "g.rail",
        "--run",
        "mine",
        "--start",
        "2024-03",
        "--readings",
        "done.csv",
    )
    run("solve", "g.rail", "--fixed-months", 2, "--evaluations", 500)
    old, new = railplanner.load("f.rail").runs[0].plan, railplanner.load("g.rail").runs[-1].plan
    assert (new.grid[:, :2] == old.grid[:, 2:4]).all()


def test_new_takes_the_stand_in_settings_and_tells_of_a_baseline_without_them(run):
    tables = "--from", CASES / "rental-released"
    assert run("new", "g.rail", *tables).count("The baseline is unrealistic") == 1
    run("new", "h.rail", *tables, "--stand-in-days", 3, "--stand-in-cost", 50)
    figures = run("simulate", "h.rail", "--json")
    assert figures["stand_in_cost"] == 50 * figures["stand_ins"] > 0


@pytest.mark.parametrize(("objective", "warns"), [("total", True), ("cost", False)])
def test_jobs_without_a_hire_price_get_a_warning_under_total(run, objective, warns):
    said = run("solve", "f.rail", "--objective", objective, "--evaluations", 50)
    assert ("3 jobs without a hire price" in said) == warns


def test_forecast_prints_and_exports_the_table_and_a_calendar(run, tmp_path):
    run("new", "g.rail", "--example", "regional")
    said = run(
        "forecast", "g.rail", "--from-level", "Repair", "--export", "f.csv", "--calendar", "f.ics"
    )
    assert "Overhaul visits" in said
    assert "R 207 runs past its Overhaul by" in said
    assert (tmp_path / "f.csv").read_text().startswith("vehicle,2027-01,")
    assert "SUMMARY:C 105: Overhaul" in (tmp_path / "f.ics").read_text()


def test_bench_writes_its_tables_and_goes_on_where_it_stopped(run, tmp_path, monkeypatch):
    words = (
        "bench",
        "--case",
        "dragon-10",
        "--case",
        60,
        "--solver",
        "auto",
        "--solver",
        "fa",
        "--time",
        0.05,
    )
    assert "| dragon-10 | 60 | 4,072 | 2,032 |" in run(*words, "--seeds", 1)
    done, run_trial = [], bench.run_trial
    monkeypatch.setattr(
        bench,
        "run_trial",
        lambda case, trial, cancel: done.append(trial.seed) or run_trial(case, trial),
    )
    run(*words, "--seeds", 2)
    assert done == [1] * 4
    assert len((tmp_path / "bench/trials.csv").read_text().splitlines()) == 9
    assert "dragon-10,60,cost,fa 0.05 s,4072,0," in (tmp_path / "bench/results.csv").read_text()


REPORTS_PROGRESS = """
import sys
from railplanner.cli import main
from railplanner.solvers.monitor import Monitor
report = Monitor.report
def tell(self):
    report(self)
    if self.evaluations > 2000:
        print("searching", file=sys.stderr, flush=True)
Monitor.report = tell
try:
    main(sys.argv[1:])
finally:
    assert not any(name.startswith("PySide6") for name in sys.modules)
"""


@pytest.mark.skipif(os.name == "nt", reason="a signal cannot be sent to one process there")
def test_ctrl_c_keeps_the_best_plan_and_no_command_loads_qt(run):
    command = [sys.executable, "-c", REPORTS_PROGRESS, "solve", "f.rail", "--time", "600", "--json"]
    variables = os.environ | {"PYTHONPATH": str(CASES.parent.parent)}
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True, env=variables
    ) as solver:
        assert "searching\n" in solver.stderr
        solver.send_signal(signal.SIGINT)
        out, _ = solver.communicate()
    (saved,) = railplanner.load("f.rail").runs
    assert (solver.returncode, saved.stopped) == (0, True)
    assert asdict(saved.figures).items() <= json.loads(out).items()


def test_a_result_that_cannot_be_saved_is_kept_elsewhere_printed_and_exported(
    run, tmp_path, monkeypatch, capsys
):
    rename = os.replace

    def locked(source, target):
        if str(target).endswith("f.rail"):
            raise PermissionError(13, "in use")
        rename(source, target)

    monkeypatch.setattr(os, "replace", locked)
    with pytest.raises(SystemExit, match="2"):
        main(["solve", "f.rail", "--evaluations", "50", "--export", "plan", "--json"])
    out, err = capsys.readouterr()
    (kept,) = railplanner.load("f (solved 1).rail").runs
    assert json.loads(out)["total_cost"] == kept.figures.total_cost
    assert "f.rail: not saved" in err and "the result is saved in f (solved 1).rail" in err
    assert (tmp_path / "plan/visits.csv").exists()


def test_a_backlog_is_one_warning_in_the_same_words_from_every_command(run, tmp_path):
    (tmp_path / "policies.csv").write_text("policy,level,km_limit,duration,cost\nT,A,900,1,1\n")
    rows = "".join(f"V{n},T,1000,9\n" for n in range(50))
    (tmp_path / "vehicles.csv").write_text(f"vehicle,type,A_km,km_per_day\n{rows}")
    for words in (("new", "b.rail", "--from", ".", *HORIZON), ("simulate", "b.rail")):
        assert [line for line in run(*words).splitlines() if "overdue" in line] == [
            "warning: 50 vehicles are overdue for A and go in on their first day: V0, V1, V2, V3, "
            "V4, V5, V6, V7 and 42 more"
        ]


def test_a_failed_import_prints_what_it_skipped_and_hidden_rows_need_a_choice(run):
    words = "new", "g.rail", "--start", "2026-01", "--months", 6, "--from"
    error = run(*words, CASES / "as-saved/skipped-columns-not-shown", code=2)
    assert "note: vehicles.csv: column E ('Last A') was skipped" in error
    assert "--hidden skip" in run(*words, CASES / "as-saved/hidden-row/fleet.xlsx", code=2)
    assert "2 jobs" in run(*words, CASES / "as-saved/hidden-row/fleet.xlsx", "--hidden", "skip")


def test_variants_are_made_solved_compared_and_deleted(run, tmp_path):
    run("new", "r.rail", "--example", "rental")
    assert "Heavy workshop, bays: 2 → 3" in run("variant", "r.rail", "Bay", "--more-bays", 1)
    words = "--win", "Sand=300", "--like", "Coal 1", "--lose", "Coal 2", "--since", "2028-01"
    run("variant", "r.rail", "Sand", *words, "--interval", "P3=10", "--km", -5)
    sand = railplanner.load("r.rail").variant("Sand").jobs[-1]
    assert (sand.name, sand.km, sand.hire_per_day, str(sand.first)) == (
        "Sand",
        300,
        4200,
        "2028-01",
    )
    assert "already a case named 'Bay'" in run("variant", "r.rail", "Bay", code=2)
    assert "variants are: Bay, Sand" in run("simulate", "r.rail", "--variant", "X", code=2)
    solved = run("solve", "r.rail", "--variant", "Bay", "--evaluations", 500, "--json")
    cases = run("compare", "r.rail", "--json", "--export", "c.csv")["cases"]
    assert [case["run"] for case in cases] == [None, "auto total", None]
    assert cases[1]["figures"]["total_cost"] == solved["total_cost"]
    assert (tmp_path / "c.csv").read_text().startswith(",Main case,Bay,Sand\nWhat differs,,")
    assert "Against the main case" in run("compare", "r.rail", "--optimise", "--evaluations", 100)
    run("report", "r.rail", "r.pdf", "--variant", "Bay")
    assert PdfReader("r.pdf").metadata.title == "Rental fleet (made up): Bay"
    run("variant", "r.rail", "Sand", "--delete")
    assert [len(case.runs) for case in railplanner.load("r.rail").cases.values()] == [1, 2]


def test_a_variant_is_made_from_edited_tables(run, tmp_path):
    run("export", "f.rail", "t")
    policies = tmp_path / "t" / "policies.csv"
    policies.write_text(policies.read_text() + "Other,L,1 year,,1,1,,\n")
    assert "policies added: Other L" in run("variant", "f.rail", "More", "--from", "t")


def test_a_sweep_prints_a_point_for_each_number_and_changes_nothing(run, tmp_path):
    run("new", "r.rail", "--example", "rental")
    before = (tmp_path / "r.rail").read_bytes()
    points = run("sweep", "r.rail", "bays", "--evaluations", 100, "--json")["points"]
    assert [point["count"] for point in points] == [1, 2, 3, 4]
    waits = [point["baseline"]["waiting_days"] for point in points]
    assert (waits[1], sorted(waits, reverse=True)) == (1187, waits)
    assert "Vehicles of type Bizon" in run(
        "sweep", "r.rail", "spares", "--of", "Bizon", "--evaluations", 50
    )
    assert (tmp_path / "r.rail").read_bytes() == before


def test_failures_and_overruns_go_through_the_tables_into_scenarios(run, tmp_path):
    railplanner.export_tables(risky := with_typical_risks(railplanner.example()), "t")
    assert "failures_per_100k_km,repair_days,repair_cost" in (tmp_path / "t/types.csv").read_text()
    run("new", "r.rail", "--from", "t")
    assert railplanner.load("r.rail").risks == risky.risks
    said = run("solve", "r.rail", "--evaluations", 500, "--robust", 5, "--drift", 3)
    assert "The planned figures leave out failures and overruns" in said
    assert railplanner.load("r.rail").runs[0].drift == 3
    found = run("sensitivity", "r.rail", "--scenarios", 5, "--json", "--export", "s")
    for key in ("waiting_days", "overload_days", "hire_days"):
        assert found[f"mean_{key}"] == found["plan"]["mean"][key]
    assert found["baseline"]["failures"] > 500
    assert (tmp_path / "s/months.csv").read_text().count("\nbaseline,") == 72


def test_solve_tells_the_steps_and_can_keep_the_jobs(command):
    railplanner.save(railplanner.example(), "rental.rail")
    search = "solve", "rental.rail", "--evaluations", 40_000
    assert "Slots booked" in command(*search)
    found = command(*search, "--json")
    costs = [each["total_cost"] for each in (found, found["slots_booked"], found["baseline"])]
    assert costs == sorted(costs)
    kept = command(*search, "--keep-jobs", "--json")
    assert kept["reassignments"] == kept["baseline"]["reassignments"]
    assert kept["total_cost"] < kept["baseline"]["total_cost"]
    assert "books no slots" in command(*search, "--keep-jobs", "--solver", "sa", code=2)


INTERRUPTED_WHILE_LOADING = """
import signal, sys
class Interrupting:
    def find_spec(self, name, *_):
        if name == "numpy":
            signal.raise_signal(signal.SIGINT)
sys.meta_path.insert(0, Interrupting())
from railplanner.cli import main
main(["--version"])
"""


def test_ctrl_c_while_the_program_loads_prints_nothing():
    ended = subprocess.run(
        [sys.executable, "-c", INTERRUPTED_WHILE_LOADING],
        capture_output=True,
        cwd=CASES.parent.parent,
        preexec_fn=None if os.name == "nt" else _heed_ctrl_c,
    )
    assert (ended.stdout, ended.stderr) == (b"", b"")
    assert ended.returncode


def _heed_ctrl_c():
    """Tests that run in the background inherit an ignored signal."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)

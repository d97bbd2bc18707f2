"""How the window answers with large fleets. Run it on a display, or under xvfb-run."""

import sys
import tempfile
import time
from functools import partial
from itertools import pairwise
from pathlib import Path
from statistics import median

from PySide6.QtCore import QEventLoop, QStandardPaths, QTimer
from PySide6.QtWidgets import QApplication, QTabWidget

import railplanner
from railplanner.gui.pages.keys import Page
from railplanner.gui.pages.month.close_month import REVISE, CloseMonth
from railplanner.gui.pages.runs.queue import Request
from railplanner.gui.project.commands import Command
from railplanner.gui.shell.application import dispose, finish_starting, show_window
from railplanner.gui.shell.finder import Finder
from railplanner.model.paper_fleets import paper_fleet
from railplanner.solvers import warm_up
from tests.benchmarks.timing import timed
from tests.builders import CASES
from tests.generator import generated_fleet
from tests.railway import Railway, scenario_of, with_odometers


def window():
    QStandardPaths.setTestModeEnabled(True)
    main = show_window()
    sys.excepthook = sys.__excepthook__  # the window's own would wait for a click
    finish_starting(main)
    main.resize(1366, 700)
    pages = main.project_area.navigator

    def until_idle(step):
        """The time until all work has ended, and the longest that the window did not answer."""
        beats, loop, timer = [time.perf_counter()], QEventLoop(), QTimer(interval=5)

        def beat():
            beats.append(time.perf_counter())
            if len(beats) > 6 and not main.is_busy:
                loop.quit()

        timer.timeout.connect(beat)
        timer.start()
        step()
        loop.exec()
        timer.stop()
        return beats[-1] - beats[0], max(later - earlier for earlier, later in pairwise(beats))

    def frames_a_second(chart):
        began = time.perf_counter()
        for frame in range(60):
            chart.pan(0.01 if frame < 30 else -0.01)
            chart.canvas.viewport().repaint()
            QApplication.processEvents()
        return 60 / (time.perf_counter() - began)

    def drags(project):
        """From the release of a dragged visit until the window has been painted anew."""
        until_idle(
            lambda: main.document.open(project.with_run(railplanner.solve(project, seconds=2)))
        )
        until_idle(lambda: pages.go_to(Page.TIMELINE))
        editor, grips, times = pages.timeline.editor, [], []
        for vehicle in range(25):
            for own in editor.visits_of(vehicle)[:1]:
                grips.append(timed(editor.select, own)[0])
                leeway = own.visit.leeway
                editor.aim(leeway.first + int(leeway.has_bay.argmax()))
                before = main.document.history.index()
                seconds = timed(lambda: (editor.drop(), main.repaint()))[0]
                times += [seconds] * (main.document.history.index() != before)
        print(
            f"{len(project.vehicles)} vehicles, {len(times)} moves: median {median(times):.3f} s, "
            f"longest {max(times):.3f} s; taking hold of a visit {max(grips):.3f} s at most"
        )

    def closing(project):
        """From the drop of a month's readings to the agreed plan, with the proposed search time."""
        project = with_odometers(project)
        plan = railplanner.solve(project, seconds=3).plan
        railway = Railway(project, scenario_of(project, 0))
        railway.follow(plan)
        rows = (f"{r.name},{r.day},{r.odometer}\n" for r in railway.run_month() if r.day)
        until_idle(lambda: main.document.open(railplanner.agree(project, plan)))
        with tempfile.TemporaryDirectory() as folder:
            (path := Path(folder, "km.csv")).write_text("vehicle,date,odometer\n" + "".join(rows))
            steps = [until_idle(lambda: main.commands.run(Command.CLOSE_MONTH, [path]))]
        wizard = main.findChildren(CloseMonth)[-1]
        while wizard.currentId() != REVISE:
            steps.append(until_idle(wizard.next))
        steps.append(until_idle(wizard.accept))
        assert main.document.project.start == project.start + 1
        print(
            f"closing a month of {len(project.vehicles)} vehicles, with a search of "
            f"{pages.runs.controls.seconds.value()} s: {sum(step[0] for step in steps):.1f} s in "
            f"{len(steps)} steps; longest stall {max(step[1] for step in steps):.2f} s"
        )

    until_idle(lambda: warm_up("gardx"))
    closing(railplanner.example())
    closing(generated_fleet(104, 200))
    drags(railplanner.import_tables(CASES / "units-50").project)
    drags(generated_fleet(104, 500))
    fleets = [(paper_fleet("skoda", size, 180), "bh") for size in (10, 200, 2_000)]
    for project, solver in (*fleets, (generated_fleet(151, 2_000), "auto")):
        project = project.with_run(railplanner.solve(project, solver))
        opening = until_idle(lambda project=project: main.document.open(project))
        stalls = {}
        for title, page in pages.pages.items():
            stalls[title] = until_idle(partial(pages.go_to, title))[1]
            tabs = getattr(page, "tabs", None)
            for tab in reversed(range(tabs.count() if isinstance(tabs, QTabWidget) else 0)):
                stalls[title, tab] = until_idle(partial(tabs.setCurrentIndex, tab))[1]
        stalls["finding"] = until_idle(main.project_area.find)[1]
        main.findChild(Finder).reject()
        stalls["a vehicle"] = until_idle(partial(pages.open_vehicle, project.vehicle_names[-1]))[1]
        pages.vehicle.hide()
        until_idle(partial(pages.go_to, Page.SUMMARY))
        jobs = pages.editors["jobs"].model
        stalls["an edit"] = until_idle(lambda jobs=jobs: jobs.setData(jobs.index(0, 1), "401"))[1]
        stalls["undo"] = until_idle(main.document.history.undo)[1]
        stalls["opening"], slowest = opening[1], max(stalls, key=stalls.get)
        print(
            f"{len(project.vehicles)} vehicles, {project.runs[0].figures.visit_count:,} visits: "
            "results open in "
            f"{opening[0]:.2f} s, the timeline in {stalls[Page.TIMELINE]:.2f} s; longest stall "
            f"{max(stalls.values()):.2f} s ({slowest})"
        )
        until_idle(lambda: pages.go_to(Page.TIMELINE))
        rates = []
        for factor in (1.1, 5, 4, 8):
            pages.timeline.chart.zoom(factor)
            rates.append(round(frames_a_second(pages.timeline.chart)))
        pages.timeline.chart.show_all()
        print(f"  panning at four zooms: {rates} frames a second")
        for solver in ("auto", "gardx"):
            request = Request(solver, railplanner.Objective.COST, 60)
            queue = pages.runs.queue
            stopped = []
            QTimer.singleShot(
                3_000,
                lambda queue=queue, stopped=stopped: (
                    stopped.append(time.perf_counter()),
                    queue.stop(),
                ),
            )
            queue.succeeded.connect(lambda _, stopped=stopped: stopped.append(time.perf_counter()))
            until_idle(partial(pages.go_to, Page.RUNS))
            _, stall = until_idle(lambda queue=queue, request=request: queue.add([request]))
            print(
                f"  {solver}: longest stall {1000 * stall:.0f} ms; Stop takes "
                f"{stopped[1] - stopped[0]:.2f} s"
            )
    main.document.open(None)
    main.close()
    dispose(main)

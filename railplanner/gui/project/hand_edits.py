"""Keeps a plan that was changed by hand, as one step that can be undone."""

from railplanner.analysis.edits.consequences import Consequences
from railplanner.gui.project.results import Results
from railplanner.model import Objective, Plan, Project
from railplanner.model.run_names import BY_HAND
from railplanner.simulation import Outcome, baseline_plan, fit_plan, run_of_plan


def shown_outcome(results: Results) -> Outcome:
    results.worker.finish()  # the last edit must be in the plan that the next builds on
    assert results.current and results.current.outcome
    return results.current.outcome


def keep_edit(results: Results, text: str, project: Project, plan: Plan) -> Consequences:
    """A solver's plan is never altered: edits go to a copy, and then on in that copy. Raises
    InputError, with nothing changed, if the project or the plan has errors."""
    document, before, old = results.document, shown_outcome(results), results.run
    plan = fit_plan(project, plan)
    new = run_of_plan(project, plan, BY_HAND, old.objective if old else Objective.TOTAL)
    if old is None and plan == baseline_plan(project):
        document.edit(text, project)
    elif old and (old.solver == new.solver or new.plan == old.plan):
        kept = old.with_plan(new.plan, new.figures, new.inputs)
        document.replace_run(text, old, kept, project)
    else:
        project = project.with_run(new)
        results.show(project.runs[-1].name, once_it_exists=True)
        document.edit(text, project)
    return Consequences(before, shown_outcome(results))

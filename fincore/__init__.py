"""Financial analysis of Czech farms, from statutory statements to the chapters of a thesis."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

__version__ = "0.4.0"

if TYPE_CHECKING:
    from fincore.catalogue.entries import DISTRESS, GREY, SAFE
    from fincore.chapter import Chapter
    from fincore.chapter.panel import PanelChapter
    from fincore.chapter.plan import PlanChapter
    from fincore.chapter.reproduction import Reproduction
    from fincore.engine.working import explain
    from fincore.errors import FincoreError, FincoreWarning
    from fincore.firm.folder import load_firm
    from fincore.publish.report import report
    from fincore.topics.analysis import Analysis
    from fincore.topics.draft.check import DraftCheck
    from fincore.topics.identification.matches import identify
    from fincore.topics.panel.panel import Panel
    from fincore.topics.plan.plan import Plan
    from fincore.topics.robustness.robustness import Robustness
    from fincore.topics.sensitivity.sensitivity import Sensitivity
    from fincore.topics.trends.trends import Trends
    from fincore.workbench.page import Workbench

__all__ = [
    "DISTRESS",
    "GREY",
    "SAFE",
    "Analysis",
    "Chapter",
    "DraftCheck",
    "FincoreError",
    "FincoreWarning",
    "Panel",
    "PanelChapter",
    "Plan",
    "PlanChapter",
    "Reproduction",
    "Robustness",
    "Sensitivity",
    "Trends",
    "Workbench",
    "explain",
    "identify",
    "load_firm",
    "report",
]

# Each name is imported on first use, so that `import fincore` loads no matplotlib or Jupyter.
_MODULES = {
    "Analysis": "topics.analysis",
    "Robustness": "topics.robustness.robustness",
    "Sensitivity": "topics.sensitivity.sensitivity",
    "identify": "topics.identification.matches",
    "Trends": "topics.trends.trends",
    "explain": "engine.working",
    **dict.fromkeys(("DISTRESS", "GREY", "SAFE"), "catalogue.entries"),
    "FincoreError": "errors",
    "FincoreWarning": "errors",
    "load_firm": "firm.folder",
    "Chapter": "chapter",
    "PanelChapter": "chapter.panel",
    "PlanChapter": "chapter.plan",
    "Reproduction": "chapter.reproduction",
    "Panel": "topics.panel.panel",
    "DraftCheck": "topics.draft.check",
    "Plan": "topics.plan.plan",
    "Workbench": "workbench.page",
    "report": "publish.report",
}


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module 'fincore' has no attribute '{name}'")
    return getattr(import_module(f"fincore.{_MODULES[name]}"), name)


def __dir__() -> list[str]:
    return __all__

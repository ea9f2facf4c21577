"""Running HiGHS on one thread, and leaving it as it was found for the caller's own runs.

A thread's first run of HiGHS starts a pool of workers, and later runs from that thread are refused
if they ask for another number of them. So every solver here runs its models through `run_model`.
"""

from collections.abc import Mapping
from typing import Any


def new_model(options: Mapping[str, Any]) -> Any:
    """Return an empty, silent `highspy.Highs`. Raises `ImportError` where HiGHS does not load."""
    import highspy

    model: Any = highspy.Highs()  # type: ignore[no-untyped-call]
    for name, value in {"output_flag": False, "parallel": "off", **options}.items():
        model.setOptionValue(name, value)
    return model


def run_model(model: Any) -> None:
    """Solve on a pool that ends with the run, or on the caller's if it has a larger one."""
    import highspy

    model.setOptionValue("threads", 1)
    if model.run() == highspy.HighsStatus.kError:
        model.setOptionValue("threads", 0)  # any number
        if model.run() != highspy.HighsStatus.kError:
            return
    model.resetGlobalScheduler(True)

"""The flags that say where many runs take place."""

from typing import Annotated

from typer import Option

RUNNING = "Running"
Workers = Annotated[
    int | None,
    Option(help="Local processes.", show_default="one for each core", rich_help_panel=RUNNING),
]
Scheduler = Annotated[
    str | None, Option(help="Run on the Dask cluster at this address.", rich_help_panel=RUNNING)
]

"""Progress on a terminal, and Ctrl+C as the Stop button."""

import shutil
import signal
import sys
import threading
import time
from typing import Any, Self

from quayplan.cli.layout import columns
from quayplan.core import text
from quayplan.core.i18n import _
from quayplan.core.solvers.options import Progress

_REDRAW_SECONDS = 0.1
_BAR = 16  # characters in the progress bar


class Watch:
    """Inside the `with` block, Ctrl+C makes `should_stop` true, and a second one interrupts as usual."""

    def __init__(self) -> None:
        self._stopping = threading.Event()
        self._old_handler: Any = None
        self._drawn_at = 0.0
        self._drawn_width = 0

    def __enter__(self) -> Self:
        if threading.current_thread() is threading.main_thread():
            self._old_handler = signal.signal(signal.SIGINT, self._on_interrupt)
        return self

    def __exit__(self, *_details: object) -> None:
        if self._old_handler is not None:
            signal.signal(signal.SIGINT, self._old_handler)
        if self._drawn_width:
            self._draw("")

    def _on_interrupt(self, *_details: object) -> None:
        if self._stopping.is_set():
            raise KeyboardInterrupt
        self._stopping.set()

    def should_stop(self) -> bool:
        return self._stopping.is_set()

    def on_progress(self, progress: Progress) -> None:
        parts = [_("{seconds:.0f} s").format(seconds=progress.seconds)]
        if progress.best_cost is not None:
            parts.append(_("cost {cost}").format(cost=text.money(progress.best_cost)))
        if progress.unserved and progress.unserved >= 0.5:
            parts.append(_("unserved {count:,.0f}").format(count=progress.unserved))
        elif progress.lower_bound and not progress.bent:
            parts.append(_("bound {cost}").format(cost=text.money(progress.lower_bound)))
        self.show(progress.fraction, "  ".join(parts))

    def show(self, fraction: float, detail: str = "") -> None:
        """Redraw the one line of progress. Nothing is written to a file or a pipe."""
        if sys.stderr.isatty() and time.monotonic() - self._drawn_at >= _REDRAW_SECONDS:
            self._drawn_at = time.monotonic()
            bar = "#" * round(_BAR * min(fraction, 1))
            hint = _("Stopping…") if self.should_stop() else _("(Ctrl+C stops)")
            self._draw(f"[{bar:{_BAR}}] {fraction:4.0%}  {detail}  {hint}")

    def _draw(self, line: str) -> None:
        # Spaces, not escape codes, which old Windows consoles print. A wrapped line could not be redrawn.
        room = shutil.get_terminal_size().columns - 2
        while line and columns(line) > room:
            line = line[:-1]
        print(f"\r{' ' * self._drawn_width}\r{line}", end="", file=sys.stderr, flush=True)
        self._drawn_width = columns(line)

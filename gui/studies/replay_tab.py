"""Try ways of ordering on the terminal's own past, and take the advice that comes of it."""

from dataclasses import replace
from datetime import timedelta

from PySide6.QtWidgets import QVBoxLayout, QWidget

from quayplan.core.i18n import _
from quayplan.core.project.replay_records import Replay
from quayplan.core.replay import tables
from quayplan.core.replay.advice import advice_from
from quayplan.core.replay.replay import replay_history
from quayplan.core.solvers.options import SolveOptions
from quayplan.gui.controls import scrolling
from quayplan.gui.document import Document
from quayplan.gui.history.downloads_panel import DownloadsPanel
from quayplan.gui.history.slip_banner import change_ordering
from quayplan.gui.studies.replay_plots import CostPlot, GangsPlot
from quayplan.gui.studies.result_table import ResultTable
from quayplan.gui.studies.study_tab import StudyTab
from quayplan.gui.widgets import label

_REPLAYED = timedelta(days=30)  # up to the latest download


class ReplayTab(StudyTab):
    """Runs the replay on the kept downloads, and shows each way of ordering beside hindsight."""

    def __init__(self, document: Document) -> None:
        empty = _(
            "Which way of ordering crews would have cost you least? The replay orders each past day again, "
            "from the downloads until its deadline, and then works the shifts as the ships really came.\n\n"
            "It needs a download a day for seven days. The ones that you open are kept, or you can add a "
            "folder of them. To try it first, open the week sample, which has an invented history."
        )
        super().__init__(document, _("Run the replay"), empty)
        self.downloads = DownloadsPanel(document)
        self.set_side_panel(self.downloads)
        self.ways = ResultTable(one_row=True)
        self.gangs = GangsPlot()
        self.costs = CostPlot()
        self._notes = label(role="muted", wrap=True)
        results = QWidget()
        column = QVBoxLayout(results)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(4)
        for part, stretch in ((self.ways, 0), (self.gangs, 3), (self.costs, 2), (self._notes, 0)):
            column.addWidget(part, stretch)
        self.set_results(scrolling(results))
        self.ways.rows_selected.connect(self._show_way)
        self.downloads.changed.connect(self.redraw)
        self.downloads.said.connect(self.notice.show_message)

    def start(self) -> None:
        """Replay the last month of downloads, with the usual solver."""
        self.downloads.redraw()
        project = self.document.project
        history = self.downloads.history
        options = project.options if project.options.solver == "ga" else SolveOptions()
        first_day = (history.downloads[-1].time - _REPLAYED).date() if history.downloads else None
        self.run(
            lambda tracker: replay_history(
                project.terminal,
                history,
                options,
                placed=project.orders,
                first_day=first_day,
                tracker=tracker,
            )
        )

    def finish(self, result: Replay | None) -> None:
        """A replay that is stopped leaves the last one."""
        if result is None:
            self.notice.show_message(_("The replay was stopped before it had a result."))
            return
        project = self.document.project
        self.ways.clearSelection()
        self.document.edit(_("Replay"), replace(project, studies=replace(project.studies, replay=result)))
        self.redraw()

    def redraw(self) -> None:
        """The downloads, and the project's replay with its advice."""
        self.downloads.redraw()
        replay = self.document.project.studies.replay
        self.show_results(replay is not None)
        self.banner.hide()
        self.verdict.setText(tables.method(replay) if replay else "")
        if replay is None:
            return
        table = tables.ways_table(replay)
        self.ways.show_table(table)
        rows_height = self.ways.verticalHeader().length() + 2 * self.ways.frameWidth()
        self.ways.setFixedHeight(rows_height + self.ways.horizontalHeader().sizeHint().height())
        self._notes.setText(" ".join(table.notes))
        advice = advice_from(replay)
        if not self.ways.selected_rows():
            self.ways.selectRow([result.way for result in replay.results].index(advice.way))
        self._show_way()
        ordering = self.document.project.terminal.ordering
        if (ordering.slip_share, ordering.hold_back) == (advice.slip_share, advice.hold_back):
            self.banner.show_message(f"{advice.sentence} {_('The terminal is set to order so.')}", "good")
        else:
            self.banner.show_message(advice.sentence, "info", _("Order this way"), self._take_advice)

    def _show_way(self) -> None:
        replay = self.document.project.studies.replay
        rows = self.ways.selected_rows()
        if replay and rows:
            for plot in (self.gangs, self.costs):
                plot.show_way(replay, replay.results[rows[0]].way)

    def _take_advice(self) -> None:
        if replay := self.document.project.studies.replay:
            advice = advice_from(replay)
            change_ordering(self, self.document, slip_share=advice.slip_share, hold_back=advice.hold_back)

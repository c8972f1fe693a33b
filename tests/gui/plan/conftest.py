import pytest

from gui_tools import show
from quayplan.gui.document import Document
from quayplan.gui.plan.page import PlanPage
from quayplan.gui.plan.runner import Runner
from quayplan.gui.task import Task


@pytest.fixture
def open_page(qtbot):
    def opened(project):
        document = Document(project)
        return document, show(qtbot, PlanPage(document, Runner(document, document)), 1366, 630)

    yield opened
    Task.shut_down()

"""The Plan page's one cache of answers that are worked out in the background."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from PySide6.QtCore import QObject, QTimer, Signal

from quayplan.core.solvers.options import ShouldStop
from quayplan.gui.task import Task

Answer = TypeVar("Answer")


@dataclass(frozen=True)
class Question(Generic[Answer]):
    """Something slow to work out. Two questions with the same topic and equal inputs have the same answer."""

    topic: str
    inputs: tuple[object, ...]
    work: Callable[[ShouldStop], Answer]  # runs on another thread
    pause_ms: int = 0  # before the work starts, so that it does not slow the next edit


class Background(QObject):
    """Keeps the latest question on each topic, with its answer. It never gives an answer for other inputs."""

    answered = Signal(str)  # the topic

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._topics: dict[str, _Topic] = {}

    def ask(self, question: Question[Answer]) -> Answer | None:
        """The answer if it is known. Otherwise its work is started, in place of any on that topic."""
        topic = self._topic(question.topic)
        if not topic.holds(question):
            topic.begin(question)
        return topic.answer

    def known(self, question: Question[Answer]) -> Answer | None:
        """The answer if it is known. This starts no work."""
        topic = self._topic(question.topic)
        return topic.answer if topic.holds(question) else None

    def is_working_on(self, topic: str) -> bool:
        """Whether an answer on this topic is on its way."""
        return self._topic(topic).is_working

    def give_up(self, topic: str, unless: Question[Any] | None = None) -> None:
        """Stop the work on a topic, unless it is on that very question. An answer that is there stays."""
        state = self._topic(topic)
        if state.is_working and not (unless and state.holds(unless)):
            state.clear()

    def _topic(self, name: str) -> "_Topic":
        if name not in self._topics:
            self._topics[name] = _Topic(self)
            self._topics[name].answered.connect(self.answered)
        return self._topics[name]


class _Topic(QObject):
    """One question at a time, with its task and its answer."""

    answered = Signal(str)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.answer: Any = None
        self._question: Question[Any] | None = None
        self._task = Task(self)
        self._task.succeeded.connect(self._take)
        self._pause = QTimer(self, singleShot=True)
        self._pause.timeout.connect(self._start)

    @property
    def is_working(self) -> bool:
        return self._task.running or self._pause.isActive()

    def holds(self, question: Question[Any]) -> bool:
        return self._question is not None and self._question.inputs == question.inputs

    def begin(self, question: Question[Any]) -> None:
        self.clear()
        self._question = question
        if question.pause_ms:
            self._pause.start(question.pause_ms)
        else:
            self._start()

    def clear(self) -> None:
        self._task.cancel()
        self._pause.stop()
        self._question = None
        self.answer = None

    def _start(self) -> None:
        assert self._question
        work = self._question.work
        self._task.start(lambda _report, should_stop: work(should_stop))

    def _take(self, answer: object) -> None:
        assert self._question
        self.answer = answer
        self.answered.emit(self._question.topic)

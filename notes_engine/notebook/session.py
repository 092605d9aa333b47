"""Listens to a kernel: gives each note's calls to the running cell, and keeps what stands under each cell true."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial
from typing import Any
from uuid import uuid4
from weakref import WeakSet

from notes_engine.errors import NoteError
from notes_engine.note.blocks import Check
from notes_engine.note.note import Note
from notes_engine.notebook import views
from notes_engine.notebook.cells import Cell, Cells, Run
from notes_engine.notebook.journal import Journal, contents

_WITHDRAWN = "Ce résultat n'est plus à jour : il est retiré de la note."
_GONE = "Si une cellule citée n'existe plus, redémarrez le noyau."


@dataclass(eq=False)
class _Output:
    run: Run
    follower: "_Follower"
    view: Callable[[], views.View]
    id: str = ""
    text: str = ""


class _Follower:
    def __init__(self, session: "Session", journal: Journal) -> None:
        self.session, self.journal = session, journal

    def __reduce__(self) -> tuple[Any, ...]:
        """A copy of a note is a plain note."""
        return type(None), ()

    def call(self, method: Callable[..., Any], args: tuple[Any, ...], kwargs: dict[str, Any]) -> Any:
        journal, run = self.journal, self.session.run
        if run is journal.origin:
            journal.is_filled_by_origin = True
            run.additions[:] = [run]  # Equal to those of no other run.
        if journal.is_busy or run is journal.origin:
            return method(journal.note, *args, **kwargs)
        if run is None:
            raise NoteError("Une note se complète dans une cellule, et non depuis un widget ou une tâche de fond.")
        if not journal.ends_with(run):
            journal.calls.setdefault(run.cell, (run, []))
            self.session.observe()
            journal.arrange(self.session.cells.stale, run)
        return journal.record(run, method, args, kwargs)

    def pending(self) -> str:
        if self.journal.is_busy or (self.session.run is self.journal.origin and not self.session.has_stale_inputs()):
            return ""
        self.session.observe()
        return self.settled()

    def settled(self) -> str:
        journal, cells = self.journal, self.session.cells
        journal.arrange(cells.stale)
        missing = journal.missing(cells.stale())
        if not missing:
            return ""
        advice = cells.advice(missing, journal.order)
        return f"{advice} {_GONE}" if journal.awaited() else advice

    def whole(self) -> views.View:
        pending = self.settled()
        return views.whole(self.journal.note, pending, is_void=self.journal.is_void(self.session.cells.stale()))

    def state(self) -> views.View:
        pending = self.settled()
        return views.notice(f"La note n'est plus à jour. {pending}" if pending else "La note est de nouveau à jour.")

    def share(self, run: Run) -> views.View:
        if run.cell in self.journal.missing(self.session.cells.stale()):
            return views.notice(f"{_WITHDRAWN} {self.settled()}")
        return views.part(self.journal.note, self.journal.added_by(run))

    def check(self, check: Check) -> views.View:
        pending, note = self.settled(), self.journal.note
        check = self.journal.successor(check)
        if check in contents(note) and not self.journal.is_void(self.session.cells.stale()):
            return views.part(note, {check})
        return views.notice(f"{_WITHDRAWN} {pending}".strip())


class Session:
    """It begins with the first note, in the middle of a cell."""

    def __init__(self, shell: Any) -> None:
        self.shell, self.cells = shell, Cells(shell.user_ns)
        self.run: Run | None = None
        self._followers: WeakSet[_Follower] = WeakSet()
        self._outputs: list[_Output] = []
        self._shown_whole: set[_Follower] = set()
        self._named_before: dict[str, _Follower] = {}
        self._nested = self._last_made = 0
        self._stale: set[Cell] = set()
        self._has_stale_inputs: bool | None = None
        history = shell.history_manager
        texts = list(enumerate(zip(history.input_hist_raw, history.input_hist_parsed, strict=False)))[1:]
        code = self._request().get("content", {}).get("code")
        if texts and (code is None or code.strip() == texts[-1][1][0].strip()):
            code = texts.pop()[1][0]
        self.cells.recall([(count, text, python) for count, (text, python) in texts])
        self._begin(code or "", len(texts) + 1)
        shell.events.register("pre_run_cell", self._before)
        shell.events.register("post_run_cell", self._after)

    def _request(self) -> dict[str, Any]:
        return getattr(self.shell, "parent_header", None) or {}

    def _before(self, info: Any) -> None:
        if self.run:  # A magic such as %%capture runs its cell as another.
            self._nested += 1
        else:
            self._begin(
                info.raw_cell, self.shell.history_manager and len(self.shell.history_manager.input_hist_raw), info
            )

    def _begin(self, text: str, count: int, info: Any = None) -> None:
        facts = self._request().get("metadata") or {}
        self.cells.delete(facts.get("deletedCells") or ())
        try:
            python = self.shell.transform_cell(text)
        except Exception:  # The shell is about to report it.
            python = ""
        id = getattr(info, "cell_id", None) or facts.get("cellId")
        self.run = run = self.cells.begin(id, text, python, count, is_new=self._follows_a_heading(text))
        self._has_stale_inputs = None
        self._named_before = self._named()
        self._shown_whole.clear()
        self._outputs = [output for output in self._outputs if output.run is output.run.cell.run]
        for follower in self._followers:
            journal = follower.journal
            journal.order.setdefault(run.cell, len(journal.order))
            if run.cell in journal.calls:
                journal.calls[run.cell] = run, []
                journal.arrange(self.cells.stale, run)
            elif facts.get("deletedCells"):
                journal.arrange(self.cells.stale)

    def _follows_a_heading(self, text: str) -> bool:
        """After a new cell that only opens a section comes its content, even if another section has the same."""
        last = self.cells.all[-1].run if self.cells.all else None
        if (
            not last
            or last.previous
            or last.text == text
            or any(c.run and c.run.count > last.count for c in self.cells.all)
        ):
            return False
        return bool(last.names.sections) and len(last.names.titles) == len(last.names.sections)

    def _named(self) -> dict[str, _Follower]:
        """The notes that variables hold."""
        followers = {id(follower.journal.note): follower for follower in self._followers}
        held = self.cells.variables.items()
        return {name: followers[id(x)] for name, x in held if id(x) in followers and not name.startswith("_")}

    def _hand_over(self, run: Run) -> None:
        """A note that is made again waits for the cells that had filled it, or a failing check would vanish."""
        for name, follower in self._named().items():
            if follower.journal.origin is not run or name not in self._named_before:
                continue
            new, old = follower.journal, self._named_before[name].journal
            if run.cell.id and old.origin.cell.id:
                is_same = old.origin.cell is run.cell
            else:  # A notebook may make several notes in turn under one name.
                is_same = old.note.identity.title == new.note.identity.title
            if is_same:
                new.succeed(old)

    def _meant_to_check(self, follower: _Follower, run: Run) -> bool:
        """Told from its text. A cell with neither id nor title would not be recognised once mended."""
        if run is follower.journal.origin or not (run.cell.id or run.names.titles):
            return False
        named = self._named()
        names = re.findall(r"(?m)^[^#\n]*?(\w+)\.(?:check|out_of_scope)\(", run.text)
        return any(named.get(name) is follower for name in names)

    def observe(self) -> None:
        if run := self.run:
            self._hand_over(run)
            journals = [follower.journal for follower in self._followers if self._is_in_use(follower)]
            used = [self.cells.variables.get(name) for name in run.names.loaded]
            journals = [journal for journal in journals if any(x is journal.note for x in used)] or journals
            earlier = {
                cell
                for journal in journals
                for cell in (journal.origin.cell, *journal.calls)
                if journal.order[cell] < journal.order[run.cell]
            }
            self.cells.observe(run, earlier, self._last_made)

    def has_stale_inputs(self) -> bool:
        """Asked once for a cell, since a study reads its note's checks for each load case."""
        if self._has_stale_inputs is None:
            self.observe()
            self._has_stale_inputs = self.run is not None and self.run.cell in self.cells.stale()
        return self._has_stale_inputs

    def _after(self, result: Any) -> None:
        if self._nested and not (result and self.run and result.info.raw_cell == self.run.text):
            self._nested -= 1
            return
        self._nested = 0
        if self.run is None and result and not result.info.raw_cell.strip():  # The shell announces no empty cell.
            self._begin("", 0, result.info)
        if (run := self.run) is None:
            return
        run.has_failed = not (result and result.success)
        self.observe()
        self.cells.end(run)
        self.run = None
        for follower in sorted(self._followers, key=lambda follower: follower.journal.origin.count):
            self._conclude(follower, run)
        self._refresh(run)

    def _conclude(self, follower: _Follower, run: Run) -> None:
        journal = follower.journal
        if run.cell in journal.calls and not journal.calls[run.cell][1] and not run.has_failed:
            del journal.calls[run.cell]  # It adds nothing any more.
        if run.has_failed and self._meant_to_check(follower, run):
            journal.calls.setdefault(run.cell, (run, []))
        follower.settled()
        has_added = run.cell in journal.calls or (run is journal.origin and journal.is_filled_by_origin)
        if follower in self._shown_whole or not self._is_in_use(follower):
            return
        if has_added:
            self._publish(_Output(run, follower, partial(follower.share, run)))
        if run.cell.id is None and run.previous and has_added and run.previous.text != run.text:
            self._send(views.notice(f"Cette cellule remplace la cellule {run.previous.label} dans la note."))
        missing = set(journal.missing(self.cells.stale()))
        is_news = missing - self._stale - set(journal.awaited()) or (run is journal.origin and journal.awaited())
        if is_news and run.cell not in missing:
            self._publish(_Output(run, follower, follower.state))

    def _is_in_use(self, follower: _Follower) -> bool:
        """Not a note that its cell has since replaced, nor the scratch note of a study."""
        journal = follower.journal
        is_named = follower in self._named().values()
        return is_named or (bool(journal.calls) and journal.origin is journal.origin.cell.run)

    def _is_replaced(self, follower: _Follower) -> bool:
        origin = follower.journal.origin
        return origin is not origin.cell.run and not self._is_in_use(follower)

    def _refresh(self, run: Run) -> None:
        """What stands under the other cells."""
        stale, self._stale = self._stale, self.cells.stale()
        if stale == self._stale and not run.previous and not self._request().get("metadata", {}).get("deletedCells"):
            return
        for output in self._outputs:
            if output.run is run:
                continue
            if self._is_replaced(output.follower):
                view = views.notice("La note a été créée de nouveau : exécutez de nouveau cette cellule.")
            else:
                view = output.view()
            if view.text != output.text:
                output.text = view.text
                self._send(view, output.id, update=True)
        self._outputs = [output for output in self._outputs if not self._is_replaced(output.follower)]

    def _send(self, view: views.View, id: str = "", *, update: bool = False) -> None:
        if hasattr(self.shell, "kernel"):
            data = {"text/plain": view.text, "text/html": view.html()}
            self.shell.display_pub.publish(data, transient={"display_id": id} if id else None, update=update)
        elif not update:  # A terminal.
            print(view.text)

    def _publish(self, output: _Output) -> None:
        if (view := output.view()).text:
            output.id, output.text = uuid4().hex, view.text
            self._outputs.append(output)
            self._send(view, output.id)

    def follow(self, note: Note) -> _Follower | None:
        if self.run is None:
            return None
        self._last_made = self.run.count
        self._followers.add(follower := _Follower(self, Journal(note, self.run)))
        return follower

    def show(self, item: Note | Check) -> None:
        self.observe()
        if isinstance(item, Note):
            if not isinstance(follower := item.follower, _Follower):
                self._send(views.whole(item, ""))
            elif self.run is None:
                self._send(follower.whole())
            else:
                self._shown_whole.add(follower)
                self._publish(_Output(self.run, follower, follower.whole))
            return
        for follower in self._followers:
            journal = follower.journal
            if self.run and journal.successor(item) in contents(journal.note):
                if journal.successor(item) not in journal.added_by(self.run) or not self._is_in_use(follower):
                    self._publish(_Output(self.run, follower, partial(follower.check, item)))
                return
        self._send(views.notice(_WITHDRAWN))


@cache
def session_of(shell: Any) -> Session:
    return Session(shell)

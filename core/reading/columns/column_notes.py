"""Saying how the columns were taken, wherever that was more than reading their names."""

import re

from quayplan.core.i18n import N_
from quayplan.core.reading.cells.cell import cell_text, column_letter, is_blank
from quayplan.core.reading.columns.evidence import columns_with, holds_weights, is_count, meaning_as
from quayplan.core.reading.columns.table import SourceTable
from quayplan.core.reading.columns.time_words import is_actual
from quayplan.core.reading.columns.vocabulary import (
    count_order,
    labelled_counts,
    meanings,
    names_a_part,
    names_transshipment,
)
from quayplan.core.reading.columns.wording import WEAK, english_words
from quayplan.core.reading.common.notes import Notes
from quayplan.core.reading.common.roles import CLOCK_OF, COUNTING, TOTALS, Role, Roles

_IN_TONNES = re.compile(
    r"\b(?:units?|in|en|em) (?:metric )?(?:ton(?:ne)?s?|mt|weight)\b|단위 ?톤|单 位 weight"
)


def note_columns(table: SourceTable, roles: Roles, chosen: set[int], notes: Notes) -> None:
    """`chosen` are the columns that the user decided on, which need no second look."""
    for column, role in enumerate(roles):
        if column in table.grid.hidden_columns and table.sample(column) and meanings(table.headers[column]):
            said = N_("“{column}” ({letter}) is hidden in the file, but is read.")
            if role is None:
                said = N_("“{column}” ({letter}) is hidden in the file, and is not used.")
            notes.tell(said, column=table.title(column), letter=column_letter(column))
        if column not in chosen and (role or column not in table.grid.hidden_columns):
            if role:
                _note_used(table, column, role, roles, notes)
            else:
                _note_unused(table, column, roles, notes)
    for role in (*CLOCK_OF, *TOTALS):
        columns = [column for column in columns_with(roles, role, table) if table.sample(column)]
        if len(columns) < 2:
            continue
        if role in TOTALS and len({is_actual(table.headers[column]) for column in columns}) == 1:
            plain = all(column in chosen or names_a_part(table.headers[column]) for column in columns)
            (notes.tell if plain else notes.doubt)(
                N_("These columns are added up: {columns}."), columns=" + ".join(map(table.title, columns))
            )
        else:
            columns.sort(key=lambda column: role in TOTALS and not is_actual(table.headers[column]))
            notes.tell(
                N_("In each row, the first of these that has a value is taken: {columns}."),
                columns=", ".join(map(table.title, columns)),
            )
    titles = (cell_text(cell) for row in table.grid.rows[: table.top][-10:] for cell in row if cell != "")
    if not set(COUNTING).isdisjoint(roles) and any(_IN_TONNES.search(english_words(t)) for t in titles):
        notes.doubt(N_("The title speaks of tonnes. Check that the counts are containers."))
    if not chosen and Role.VESSEL not in roles:
        notes.doubt(N_("No vessel column was found, so the calls go by their voyages."))
    if not chosen and (Role.DISCHARGE in roles) != (Role.LOAD in roles) and Role.YARD not in roles:
        notes.doubt(N_("Only one of the discharge and load columns was found. The other counts as 0."))


def _is_only_and_empty(table: SourceTable, column: int, roles: Roles) -> bool:
    cells = (table.grid.cell(row, column) for row in table.body)
    return roles.count(roles[column]) == 1 and all(map(is_blank, cells))


def _note_used(table: SourceTable, column: int, role: Role, roles: Roles, notes: Notes) -> None:
    header, title = table.headers[column], table.title(column)
    meaning = meaning_as(header, role)
    if role is Role.TOTAL:
        notes.doubt(
            N_("“{column}” gives one count for each call. Half is taken as discharge, half as load."),
            column=title,
        )
    elif (
        role is Role.COUNTS
        and not count_order(header)
        and not any(labelled_counts(cell_text(cell)) for cell in table.sample(column))
    ):
        notes.doubt(
            N_("The counts in “{column}” are taken as discharge, load and restow, in that order."),
            column=title,
        )
    elif (
        role in TOTALS[:2]
        and table.body
        and Role.YARD not in roles
        and _is_only_and_empty(table, column, roles)
    ):
        notes.doubt(N_("“{column}” is empty, so it counts as 0."), column=title)
    elif role in TOTALS and "teu" in english_words(header):
        notes.doubt(N_("“{column}” is in TEU, but is taken as a number of containers."), column=title)
    elif (role is Role.VESSEL and meaning is None) or (
        role in (*CLOCK_OF, *TOTALS) and (meaning is None or meaning.rank == WEAK)
    ):
        notes.doubt(N_("Check that “{column}” is the {role} column."), column=title, role=role.label)


def _note_unused(table: SourceTable, column: int, roles: Roles, notes: Notes) -> None:
    header, title = table.headers[column], table.title(column)
    named = next((meaning for meaning in meanings(header) if meaning.role in TOTALS), None)
    if holds_weights(table, column):
        notes.tell(N_("“{column}” is not used, because it holds weights and not containers."), column=title)
    elif names_transshipment(header) and any(map(is_count, table.sample(column))):
        notes.doubt(
            N_("“{column}” is not used: its containers are taken to be in the other counts."), column=title
        )
    elif named and named.rank > WEAK and table.sample(column):
        used = [
            meaning_as(table.headers[other], named.role) for other in columns_with(roles, named.role, table)
        ]
        if named in used:
            notes.doubt(
                N_("Two columns could be {role}. “{column}” is not used."),
                role=named.role.label,
                column=title,
            )
        elif not used and Role.COUNTS not in roles:
            notes.tell(N_("“{column}” is not used, because it holds no counts."), column=title)

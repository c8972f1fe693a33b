import zipfile
from dataclasses import replace
from datetime import time

import openpyxl
import pytest

from builders import at, make_call, make_case, make_plan, make_terminal
from quayplan.core import i18n
from quayplan.core.diagnosis.remedy import Remedy
from quayplan.core.errors import InputError
from quayplan.core.export import style
from quayplan.core.export.chart_pages import ChartSpan
from quayplan.core.export.shortfall_report import ShortfallReport
from quayplan.core.export.workbook import write_workbook
from quayplan.core.i18n import Message
from quayplan.core.model.case import Replan
from quayplan.core.model.crews import CalendarEntry, Crew, Crews
from quayplan.core.model.plan import Origin
from quayplan.core.model.rail import Lineup
from quayplan.core.model.schedule import LeftOutRow
from quayplan.core.model.terminal import Berth, Fleet, Fleets, Shift, Yard, YardKind
from quayplan.core.model.working_rules import USUAL_RULES
from quayplan.core.project.project import Project
from quayplan.core.reading.read import read_schedule
from quayplan.core.solvers.by_berth.evaluate import evaluate
from quayplan.core.solvers.rule_of_thumb import rule_of_thumb
from ship_plans import planned_by_hand, quay_case

CASE = make_case(make_call(0, 24, 360))
COUNTS = [[2, 0, 2, 0, 2, 0], [1, 0, 1, 0, 1, 0]]
OVERVIEW = ["Summary", "Index", "Allocation", "Ships", "Cranes", "Calls", "Data", "Inputs"]


def rostered_plan():
    """Two of each kind work one shift, in which three quay crane crews and one tractor's are paid anyway."""
    fleets = Fleets(Fleet(4, 10, 100, 10, name="QC"), Fleet(8, 10, 10, 2, 1.5, "YT"), Fleet(6, 10, 40, 5))
    terminal = make_terminal(
        equipment=fleets,
        shifts=(Shift("First", time(0), crews=Crews(Crew(3, 4), Crew(1))), Shift("Second", time(12))),
        calendar=(CalendarEntry(("sat", "2026-10-03"), cost_factor=1.5),),
    )
    return evaluate(make_case(make_call(0, 12, 240), terminal=terminal), COUNTS[:1])


@pytest.fixture
def written(tmp_path):
    def write(plan, **options):
        write_workbook(plan, tmp_path / "plan.xlsx", **options)
        return openpyxl.load_workbook(tmp_path / "plan.xlsx")

    return write


def rows(sheet):
    return [[value for value in row if value is not None] for row in sheet.values]


def pages_fitted(sheet):
    """Across and down, where 0 is any number; None for a sheet that prints at a scale."""
    setup = sheet.page_setup
    if (properties := sheet.sheet_properties.pageSetUpPr) and properties.fitToPage:
        return tuple(1 if pages is None else pages for pages in (setup.fitToWidth, setup.fitToHeight))
    return None


def words(sheet):
    return "\n".join(str(value) for row in rows(sheet) for value in row)


def test_the_figures_of_a_plan_on_paper(written):
    book = written(evaluate(CASE, COUNTS, Origin("ga", seed=7)))
    assert book.sheetnames == [*OVERVIEW, "Crew order", "01-05 First", "01-05 Second"]
    assert ["The ship leaves on time."] in rows(book["Summary"])
    assert ["Quay cranes", 4, 2, 36, 3600, 3600, 7200] in rows(book["Summary"])
    assert ["Total", 5400, 6120, 11520] in rows(book["Summary"])
    assert rows(book["Allocation"])[-2:] == [
        [1, at(0), "First", *COUNTS[0], 2, 2, 2, 240, 3600],
        [2, at(12), "Second", *COUNTS[1], 1, 1, 1, 120, 1800],
    ]
    assert rows(book["Ships"])[-1] == ["Heron", "A", at(0), at(0), 0, "On time", 360, 360, 0, 360, 0]
    assert ["Solver", "Genetic algorithm"] in rows(book["Inputs"])
    assert ["Seed", 7] in rows(book["Inputs"])
    assert ["A", "Heron", 120, 0, 0, 0, at(24), at(24)] in rows(book["01-05 Second"])
    flat = rows(book["Data"])[1:]
    assert len(flat) == 12
    assert flat[0] == [at(0), "First", at(0), at(12), "Quay cranes", "A", 2, 24, 240, 2400]
    assert sum(row[-1] for row in flat) == 5400


def test_the_saving_is_quoted_against_the_rule_of_thumb(written):
    case = make_case(make_call(0, 12, 120))
    usual = rule_of_thumb(case)
    assert "rule of thumb" not in words(written(usual)["Summary"])
    same = evaluate(case, usual.allocation, Origin("ga", seed=7))
    assert "the same as the rule of thumb" in words(written(same)["Summary"])


def test_the_charts_are_excels_own(written, tmp_path):
    written(evaluate(CASE, COUNTS))
    with zipfile.ZipFile(tmp_path / "plan.xlsx") as archive:
        costs, units = (archive.read(f"xl/charts/chart{n}.xml").decode("utf-8") for n in (1, 2))
    assert "barChart" in costs and "Summary!$E$" in costs and "<c:v>3600</c:v>" in costs
    assert "lineChart" in units and "Allocation!$J$4:$J$5" in units


def test_each_shift_prints_on_one_a4_page(written):
    sheet = written(evaluate(CASE, COUNTS))["01-05 First"]
    assert (sheet.page_setup.paperSize, pages_fitted(sheet)) == (9, (1, 1))
    assert sheet.print_area == f"'01-05 First'!$A$1:$X${sheet.max_row}"


def test_the_index_links_to_every_sheet_whatever_its_name(written):
    shifts = (Shift("Kim's [A]/B", time(0)), Shift("Kim's [A]/B", time(12)))
    book = written(rule_of_thumb(make_case(make_call(0, 24), terminal=make_terminal(shifts=shifts))))
    links = [cell.hyperlink.location for row in book["Index"] for cell in row if cell.hyperlink]
    titles = [link.removesuffix("!A1").strip("'").replace("''", "'") for link in links]
    assert set(titles) == set(book.sheetnames) - {"Index"}
    assert "'01-05 Kim''s A B (2)'!A1" in links


@pytest.mark.parametrize(("periods", "titles"), [([1], ["Crew order", "01-05 Second"]), ([], [])])
def test_chosen_periods_get_shift_sheets(written, periods, titles):
    book = written(evaluate(CASE, COUNTS), periods=periods)
    assert book.sheetnames == [*OVERVIEW, *titles]
    assert len(rows(book["Data"])) == 13


def test_a_shortfall_cannot_be_missed(written):
    book = written(rule_of_thumb(make_case(make_call(0, 12, 520))))
    assert book.sheetnames[:3] == ["Summary", "Index", "Shortfall"]
    for name in ("Summary", "Shortfall", "Crew order", "Allocation", "Ships"):
        assert "short by 40 containers" in words(book[name])
    assert "Cause: The terminal runs out of quay cranes" in words(book["Shortfall"])
    assert all(book[name].sheet_properties.tabColor for name in ("Summary", "Shortfall", "01-05 First"))


def test_a_slight_delay_is_red_nowhere_and_is_not_on_the_order(written):
    book = written(rule_of_thumb(make_case(make_call(0, 12, 484))))
    fills = {cell.fill.fgColor.rgb[2:] for sheet in book for row in sheet for cell in row}
    assert not fills & {style.ALARM.fill, style.BAD.fill}
    assert "about 6 minutes late" in words(book["01-05 First"])
    assert "Heron is" not in words(book["Crew order"])


def test_the_allocation_is_one_page_wide_however_many_yards_there_are(written):
    terminal = make_terminal(yards=tuple(Yard(f"Y{n}", YardKind.IN) for n in range(60)))
    assert pages_fitted(written(rule_of_thumb(make_case(terminal=terminal)))["Allocation"]) == (1, 0)


def test_a_shortfall_that_the_search_left_open_is_proven_as_in_the_window(written, monkeypatch):
    monkeypatch.setattr("quayplan.core.export.workbook._EXPLAIN_SECONDS", float("inf"))
    plan = replace(rule_of_thumb(make_case(make_call(0, 12, 500))), origin=Origin("ga"))
    assert not plan.shortfall_is_proven
    book = written(plan, project=Project(plan.case.terminal, plan.case.schedule, plan=plan))
    for name in ("Summary", "Shortfall"):
        assert "The shortfall is proven: every plan leaves at least" in words(book[name])


def test_an_out_of_date_plan_is_marked_on_every_sheet(written):
    plan = evaluate(CASE, COUNTS)
    project = Project(CASE.terminal, CASE.schedule, plan=plan)
    assert not any("OUT OF DATE" in words(sheet) for sheet in written(plan, project=project))
    book = written(plan, project=replace(project, capacity_percent=10))
    assert all(sheet["A1"].value.startswith("OUT OF DATE") for sheet in book)


def test_a_broken_limit_is_marked_on_every_sheet(written):
    book = written(evaluate(CASE, [[5, 0, 2, 0, 2, 0], COUNTS[1]]))
    warning = "BREAKS A LIMIT: Mon 01-05 First: Quay cranes: 5 planned, 4 available."
    assert {sheet["A1"].value for sheet in book} == {warning}


def test_a_plan_that_does_not_fit_its_case_is_refused(written, tmp_path):
    plan = evaluate(CASE, COUNTS)
    with pytest.raises(InputError, match="does not fit"):
        written(replace(plan, allocation=plan.allocation[:1]))
    assert not (tmp_path / "plan.xlsx").exists()


def test_assumptions_and_left_out_rows_are_told(written):
    left_out = (LeftOutRow(7, Message("No departure."), (("vessel", "Tern"),)),)
    case = replace(
        CASE, terminal=make_terminal(assumed=True), schedule=replace(CASE.schedule, left_out=left_out)
    )
    book = written(evaluate(case, COUNTS))
    for name in ("Summary", "Inputs", "01-05 First"):
        assert "The terminal is assumed" in words(book[name])
        assert "left out and is not planned: row 7." in words(book[name])
    assert rows(book["Left out"])[-1] == [7, "No departure.", "Tern"]


def test_a_replan_lists_its_changes(written):
    case = replace(CASE, replan=Replan(at(12), (), at(24)))
    book = written(evaluate(case, [[0] * 6, [3, 0, 3, 0, 3, 0]]))
    assert "Changes" in book.sheetnames
    assert ["Re-planned from", at(12)] in rows(book["Inputs"])
    mark = "Revision 1, re-planned from Mon 01-05 12:00"
    for name in ("Summary", "Allocation", "Ships", "Cranes", "01-05 Second"):
        assert [mark] in rows(book[name])
    assert all(mark in sheet.oddFooter.left.text for sheet in book)


def test_costs_are_rostered_and_extra_and_add_up_on_every_sheet(written):
    book = written(rostered_plan())
    assert ["QC", 4, 2, 24, 3600, 0, 3600, 2400, 6000] in rows(book["Summary"])
    assert ["YT", 8, 2, 24, 120, 180, 300, 480, 780] in rows(book["Summary"])
    assert ["QC", 2, 3, 0, 1] in rows(book["Summary"])
    assert rows(book["Allocation"])[-1][-6:] == [3720, 1140, 4860, 1, 0, 0]
    flat = rows(book["Data"])[1:]
    assert flat[-1][4:] == ["QC", "Standby", 1, 12, 1200]
    assert sum(row[-1] for row in flat) == 4860
    assert ["First", "3 rostered, 4 at most", "1 rostered"] in rows(book["Inputs"])
    assert ["Sat, 2026-10-03", "First, Second", 1.5] in rows(book["Inputs"])
    assert {cell.number_format for row in book["Inputs"] for cell in row if cell.value == 1.5} == {"0%"}
    assert not any(word in words(sheet) for sheet in book for word in ("AGV", "Quay cranes"))


def test_guesses_delays_and_missing_counts_are_not_called_on_time(written):
    calls = (
        make_call(0, 10, counts_estimated=True).edited(departure=at(12)),
        make_call(0, 12, 0, vessel="Tern", berth="B", berth_assumed=True),
    )
    book = written(rule_of_thumb(make_case(*calls)))
    for name in ("Summary", "Crew order", "Allocation", "Ships"):
        assert "1 with no counts or crews" in words(book[name])
    heron, tern = rows(book["Ships"])[-2:]
    assert {"Delayed", "Counts estimated · Was to leave Mon 01-05 10:00"} <= set(heron)
    assert {"No counts yet", "Berth assumed"} <= set(tern)
    assert all(mark in words(book["01-05 First"]) for mark in ("B?", "Berth assumed", "Counts estimated"))
    assert not any(cell.fill.fgColor.rgb.endswith(style.GOOD.fill) for row in book["Summary"] for cell in row)


def test_a_bend_is_told_with_its_ship_and_shift(written):
    case = quay_case(make_call(0, 24, 120), working_rules=USUAL_RULES)
    book = written(planned_by_hand(case, {6: 1, 18: 0}))
    reason = "The ship waits 6 h for its first crane, until Mon 01-05 06:00."
    assert rows(book["Bends"])[-1][:3] == ["Mon 01-05 First", "Heron", "A"]
    assert rows(book["Bends"])[-1][-1] == reason
    assert "A working rule is bent for Heron." in words(book["Summary"])
    assert reason in words(book["01-05 First"])
    assert reason not in words(book["01-05 Second"])


@pytest.mark.parametrize(
    ("span", "pages", "bar"), [(ChartSpan.WEEK, 1, "B5:M5"), (ChartSpan.DAY, 2, "B5:AW5")]
)
def test_the_crane_chart_has_a_bar_as_long_as_the_work(written, span, pages, bar):
    case = make_case(make_call(0, 12), make_call(24, 36, vessel="Tern"))
    plan = make_plan(case, [COUNTS[1], [0] * 6, COUNTS[1]], [(0, 0, 0, 12, 120), (1, 0, 24, 36, 120)])
    book = written(replace(plan, told=(Lineup(at(0), (("1",), ())),)), chart_span=span)
    assert [name for name in book.sheetnames if "Cranes" in name] == ["Cranes", "Cranes 01-06"][:pages]
    sheet = book["Cranes"]
    assert pages_fitted(sheet) == (1, 1)
    assert not any(each.row_breaks.brk for each in book)  # Excel would ignore them
    assert (sheet["A5"].value, sheet["B5"].value) == ("QC 1", "1 Heron (A)")
    assert bar in map(str, sheet.merged_cells.ranges)


@pytest.mark.parametrize("language", ["en", "ko"])
def test_names_stay_text_and_the_calls_import_again(written, tmp_path, language):
    i18n.set_language(language)
    terminal = make_terminal(name="=A1 & Co", berths=(Berth("=B1"),))
    calls = (
        make_call(0, 12, 500, vessel="=1+1", berth="=B1", voyage="007", max_cranes=3),
        make_call(12, 24, 0, vessel="한빛 <b>", berth="=B1", yards=(("In1", 5), ("Out1", 0))),
    )
    plan = rule_of_thumb(make_case(*calls, terminal=terminal))
    book = written(plan, project=Project(terminal))  # with a warning above every header
    assert book.sheetnames[0] == {"en": "Summary", "ko": "요약"}[language]
    assert not any(cell.data_type == "f" for sheet in book for row in sheet for cell in row)
    assert read_schedule(tmp_path / "plan.xlsx", terminal=terminal).calls == calls


@pytest.mark.parametrize("others_stay_short", [True, False])
def test_a_remedy_that_leaves_others_short_comes_with_a_caution(others_stay_short):
    short = evaluate(CASE, [[0] * len(row) for row in COUNTS])
    changed = replace(CASE, capacity_percent=1)
    remedy = Remedy(0, short, replace(short if others_stay_short else evaluate(CASE, COUNTS), case=changed))
    headings = [heading for heading, _lines in ShortfallReport(short, {}, (remedy,)).paragraphs()]
    assert ("Before you choose a remedy" in headings) == others_stay_short

from builders import make_call, make_terminal
from quayplan.core.export.schedule_file import write_schedule
from quayplan.core.model.schedule import Schedule


def test_a_csv_opens_safely_in_korean_excel(tmp_path):
    calls = (make_call(vessel="=1+1"), make_call(12, 24, 0, vessel="한빛, II", yards=(("Out1", 5),)))
    write_schedule(Schedule(calls), make_terminal(), tmp_path / "calls.CSV")
    assert (tmp_path / "calls.CSV").read_bytes().decode("utf-8").split("\r\n") == [
        "\ufeffVessel,Voyage,Berth,Arrival,Departure,Discharge,Load,Restow,Yard: Out1",
        "'=1+1,,A,2026-01-05 00:00,2026-01-05 12:00,120,0,0,",
        '"한빛, II",,A,2026-01-05 12:00,2026-01-06 00:00,0,0,0,5',
        "",
    ]

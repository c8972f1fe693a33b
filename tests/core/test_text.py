import pytest

from quayplan.core import text
from quayplan.core.export import style


@pytest.mark.parametrize(
    ("amount", "spelt", "number_format"),
    [
        (250.5, "250.50", "#,##0.00"),
        (250.0, "250", "#,##0"),
        (2.675, "2.68", "#,##0.00"),
        (-0.001, "0", "#,##0"),
        (999.999, "1,000", "#,##0"),
        (1250.5, "1,251", "#,##0"),
        (-1250.5, "-1,251", "#,##0"),
    ],
)
def test_an_amount_reads_the_same_in_a_sentence_and_in_a_cell(amount, spelt, number_format):
    cell = style.Cell(amount, style.AMOUNT)
    assert (text.money(amount), cell.shown, cell.format) == (spelt, spelt, number_format)


def test_a_difference_has_its_sign_and_its_currency():
    assert [text.money(amount, "USD", signed=True) for amount in (5, 0, -0.5)] == [
        "+5 USD",
        "0 USD",
        "-0.50 USD",
    ]

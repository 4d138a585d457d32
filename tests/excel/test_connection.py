"""Errors shaped as pywin32 and appscript raise them."""

import pytest

from xlplanner.excel import connection
from xlplanner.model import InputError


def failing(**details):
    error = Exception()
    vars(error).update(details)
    return error


def in_excel(code):
    return failing(hresult=-2147352567, excepinfo=(0, None, None, None, 0, code))


def test_busy_is_told_from_gone():
    relabelled = KeyError("plan.xlsx")
    relabelled.__context__ = failing(hresult=-2147418111)
    busy = [relabelled, in_excel(-2146777998), failing(errornumber=-1712)]
    gone = [KeyError("plan.xlsx"), in_excel(-2146827284), failing(hresult=-2147023174)]
    assert [connection.is_busy(error) for error in busy + gone] == [True] * 3 + [False] * 3


@pytest.mark.parametrize("number, message", [(-1712, "^$"), (-1743, "Automation")])
def test_waiting_ends(monkeypatch, number, message):
    def step():
        raise failing(errornumber=number)

    monkeypatch.setattr(connection, "RETRY_SECONDS", -1)
    with pytest.raises(Exception, match=message) as raised:
        connection.retry_while_busy(step)
    assert isinstance(raised.value, InputError) == (number == -1743)

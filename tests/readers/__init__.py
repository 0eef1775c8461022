import pytest

from mnocontract.readers import fast

# Any warning fails a test, except a lone note on unknown wording: see test_wording.py for those.
NOTES = r"ignore:(['\"].*? was taken as .*? correct that\. ?)+$"
STRICT = [pytest.mark.filterwarnings(rule) for rule in ("error", NOTES)]


def only_the_shortcut(monkeypatch):
    """Fail if the shortcut for clean files declines."""
    real = fast.read

    def read(*arguments):
        frame = real(*arguments)
        assert frame is not None
        return frame

    monkeypatch.setattr(fast, "read", read)

import pytest
from desk import Desk


@pytest.fixture
def desk(tmp_path):
    """Whatever a program writes to standard error, a GTK warning above all, fails the test."""
    desk = Desk(tmp_path / "home")
    yield desk
    written = desk.close()
    assert not written, written

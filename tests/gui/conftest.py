import pytest

from tests.gui.person import Person
from workstation.catalog.catalog import Catalog
from workstation.catalog.loading import load_sample
from workstation.gui.window import MainWindow


@pytest.fixture
def sit_down(qtbot, monkeypatch):
    """Gives a Person at this window. Any failure that the window reports fails the test."""
    people = []

    def sit_down(window):
        people.append(Person(qtbot, monkeypatch, window))
        return people[-1]

    yield sit_down
    for person in people:
        person.window.close()
        person.window.deleteLater()
        assert person.failures == []


@pytest.fixture
def person(sit_down, catalog):
    """At the window of a catalog that holds the sample."""
    load_sample(catalog)
    return sit_down(MainWindow(Catalog(catalog.folder)))

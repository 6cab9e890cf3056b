from pathlib import Path

import pytest
import sokod


@pytest.fixture(scope="session")
def levels_file():
    return Path(__file__).parents[2] / "levels.xsb"


@pytest.fixture(scope="session")
def levels(levels_file):
    return sokod.read(levels_file)


@pytest.fixture(scope="session")
def crowded(levels):
    """A level whose fewest moves no search proves while a test lasts."""
    return levels[-1]


@pytest.fixture
def corridor():
    return "#######\n#@$  .#\n#######"


@pytest.fixture
def room():
    return ["#######", "#     #", "#@$  .#", "#     #", "#######"]

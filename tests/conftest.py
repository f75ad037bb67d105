import pytest

from splinebook.publishing import export


@pytest.fixture(scope="session")
def site(tmp_path_factory):
    """A built site, two folders below the top of a server."""
    folder = tmp_path_factory.mktemp("www") / "my course" / "splines"
    export(folder)
    return folder

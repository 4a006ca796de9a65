import shutil

import pytest
from pipeline.making import SHORT, succeed


@pytest.fixture(scope="session")
def reference(tmp_path_factory):
    """The folder of an undisturbed short run, in which every step started afresh."""
    out = tmp_path_factory.mktemp("reference")
    succeed("run", OUT=out, LAUNCH="", **SHORT)
    return out


@pytest.fixture
def finished(reference, tmp_path):
    """A copy of that run, to disturb."""
    return shutil.copytree(reference, tmp_path / "out")

import pytest

from tests.clusters import local_cluster


@pytest.fixture(scope="module")
def client():
    """Its workers are threads of this process, but all that they exchange goes through TCP."""
    with local_cluster(2, processes=False, threads_per_worker=2) as client:
        yield client

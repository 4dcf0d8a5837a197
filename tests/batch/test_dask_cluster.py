"""A batch says when its cluster has no workers, and stops when the scheduler has gone."""

from concurrent.futures import Future
from types import SimpleNamespace

import pytest

import sparsefactor as sf
from sparsefactor._batch import dask_cluster


class StalledClient:
    """A Dask client on which nothing finishes. Each count of its threads takes the next reply."""

    status = "running"
    scheduler = SimpleNamespace(address="the head node", ncores=None)

    def __init__(self, *replies):
        self.replies, self.submitted = iter(replies), 0
        self.nthreads = None

    def get_executor(self, pure):
        return self

    def submit(self, *_):
        self.submitted += 1
        return Future()

    def sync(self, *_, **__):
        if (reply := next(self.replies, None)) is None:
            raise OSError("stream closed")
        return reply


@pytest.fixture(autouse=True)
def _impatient(monkeypatch):
    monkeypatch.setattr(dask_cluster, "RECOUNT_SECONDS", 0)
    monkeypatch.setattr(dask_cluster, "JOINING_SECONDS", 0)


def test_no_workers_warns_once_and_a_dead_scheduler_is_an_error():
    with pytest.warns(UserWarning, match="has no workers") as caught:  # noqa: SIM117
        with pytest.raises(sf.Error, match=r"lost the connection .* at the head node"):
            list(sf.factor_many(["x"], StalledClient({}, {})))
    assert len(caught) == 1


@pytest.mark.parametrize(("jobs", "chunks"), [(None, 16), (3, 6)])
def test_a_batch_is_as_wide_as_its_cluster(jobs, chunks):
    client = StalledClient({"one": 5, "two": 3})
    with pytest.raises(sf.Error):
        list(sf.factor_many(map(str, range(100)), client, jobs=jobs))
    assert client.submitted == chunks

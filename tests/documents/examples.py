"""Documents to work on."""

import threading

import numpy as np

from mtsp import Problem
from mtsp.documents import opening
from mtsp.documents.binder import Binder
from mtsp.documents.document import Document
from mtsp.documents.keeping import document_in
from mtsp.documents.showing import Showing
from mtsp.io.plans import store
from tests.processes import PATIENCE_SECONDS

PROBLEM = Problem.from_coordinates(np.random.default_rng(1).random((40, 2)), 3)


def binder_of(problem=PROBLEM, owner="", **settings):
    binder = Binder(opening.open_problem(Document("solve"), problem, {"algorithm": "csa", **settings}), owner)
    binder.watchers["tab"] = (watched := threading.Event()).is_set
    watched.set()
    return binder


def settled(binder):
    assert all(worker.wait_until_quiet(PATIENCE_SECONDS) for worker in binder.job.workers)
    return Showing(binder)


def reopened(address):
    """As after a restart of the server."""
    listing, members = store.load(address)
    binder = Binder(document_in(listing, members), listing.owner)
    binder.listing, binder._stored = listing, members
    if binder.document.pending:
        binder.document = opening.ask_again(binder.document)
    return binder

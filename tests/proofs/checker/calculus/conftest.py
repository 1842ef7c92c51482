import pytest

from wadati.proofs.readers import statements


@pytest.fixture
def read():
    """A claim and its premises, from text."""

    def call(claim, assume=""):
        given = statements.assumptions(assume)
        reader = statements.StatementReader("real", given)
        return reader.relations(claim)[0], reader.assumed(given)

    return call

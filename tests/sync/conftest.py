import pytest


@pytest.fixture
def a(network):
    return network.desk("AAA")


@pytest.fixture
def b(network, a):
    return network.desk("BBB")

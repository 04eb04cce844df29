"""The examples in the public docstrings are run."""

import doctest
import inspect

import pytest

import fanbundle


def public(module):
    for name in module.__all__:
        item = getattr(module, name)
        if inspect.ismodule(item):
            yield from public(item)
        elif inspect.isfunction(item) or inspect.isclass(item):
            yield item


@pytest.mark.parametrize("item", list(public(fanbundle)), ids=lambda item: f"{item.__module__}.{item.__name__}")
def test_examples(item):
    runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS)
    for test in doctest.DocTestFinder().find(item):
        runner.run(test)
    assert not runner.failures
    if inspect.isfunction(item):
        assert runner.tries
        assert all(f"{section}\n" in item.__doc__ for section in ("Parameters", "Examples"))

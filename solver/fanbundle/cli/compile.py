"""Compile all of the finders' kernels and cache them, so that no later run has to."""

from argparse import ArgumentParser, Namespace

from fanbundle.cli.status import Status
from fanbundle.errors import InputError
from fanbundle.finders import compile_kernels


def add_arguments(parser: ArgumentParser) -> None:
    pass


def run(arguments: Namespace) -> Status:
    from fanbundle.finders.machine_code import UNCACHED

    print("compiling the finders, unless that is done; this takes up to a minute", flush=True)
    compile_kernels()
    for folder in UNCACHED[:1]:
        raise InputError(f"{folder}: cannot write the compiled finders; set NUMBA_CACHE_DIR to a folder for them")
    return Status.OK

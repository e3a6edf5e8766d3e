"""Print what the package beaconry offers, one statement on a line."""

import inspect
import re

import beaconry


def describe_call(name, function):
    for position, p in enumerate(inspect.signature(function).parameters.values()):
        if p.kind is p.VAR_KEYWORD:
            print(f"{name}: takes any keyword")
        elif p.kind is p.VAR_POSITIONAL:
            print(f"{name}: takes any number of arguments")
        else:
            if p.kind is not p.KEYWORD_ONLY:
                print(f"{name}: argument {position} is {p.name}")
            if p.kind is not p.POSITIONAL_ONLY:
                print(f"{name}: takes the keyword {p.name}")
            print(f"{name}: requires {p.name}" if p.default is p.empty else f"{name}: default {p.name}={p.default!r}")


def describe_class(name, cls):
    members = set()
    for base in cls.__mro__:
        if base is not cls and not base.__name__.startswith("_"):
            print(f"{name}: is a {base.__name__}")
        if base.__module__.startswith("beaconry"):
            members |= {*vars(base), *inspect.get_annotations(base), *re.findall(r"self\.(\w+)\b[^=(\n]*= ", inspect.getsource(base))}
    if inspect.isfunction(cls.__init__):
        describe_call(name, cls.__init__)
    for member in members:
        if not member.startswith("_"):
            describe(f"{name}.{member}", getattr(cls, member, None))


def describe(name, value):
    print(name)
    if inspect.isclass(value):
        describe_class(name, value)
    elif callable(value):
        describe_call(name, value)
    else:
        print(f"{name}: is a value")


for exported in beaconry.__all__:
    describe(exported, getattr(beaconry, exported))

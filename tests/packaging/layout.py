"""Prints a C program that compiles only if the Python example's structs are laid out as bdc.h's are."""

import ctypes

from search import Axis, Config


def assertions(name: str, struct: type[ctypes.Structure]) -> list[str]:
    relation = ">=" if name == "bdc_config" else "=="  # it alone may grow, at its end
    facts = [f"sizeof({name}) {relation} {ctypes.sizeof(struct)}"]
    for field, *_ in struct._fields_:
        layout = getattr(struct, field)
        facts += [f"offsetof({name}, {field}) == {layout.offset}", f"sizeof((({name} *)0)->{field}) == {layout.size}"]
    return [f'_Static_assert({fact}, "{fact}");' for fact in facts]


print('#include "bdc.h"', *assertions("bdc_axis", Axis), *assertions("bdc_config", Config), sep="\n")

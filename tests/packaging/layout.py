"""Prints a C program that compiles only if the Python example's structs and constants are those of bdc.h."""

import ctypes

import search


def layout_facts(struct: type[ctypes.Structure]) -> list[str]:
    name = f"bdc_{struct.__name__.lower()}"
    facts = [f"sizeof({name}) == {ctypes.sizeof(struct)}"]
    for field, *_ in struct._fields_:
        layout = getattr(struct, field)
        facts += [f"offsetof({name}, {field}) == {layout.offset}", f"sizeof((({name} *)0)->{field}) == {layout.size}"]
    return facts


def main() -> None:
    facts = [f"BDC_{name} == {value}" for name, value in vars(search).items() if name.isupper()]
    for struct in search.Struct.__subclasses__():
        facts += layout_facts(struct)
    print('#include "bdc.h"', *(f'_Static_assert({fact}, "{fact}");' for fact in facts), sep="\n")


main()

"""bdc.h from Python, through ctypes alone: make shared && python3 examples/python/search.py [LIBRARY]

It runs a search, a search under a limit, and a study of a formula. The library must be in double, as it is by default.
"""

import ctypes as c
import math
import random
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

SCALE_LINEAR, SCALE_LOG, SCALE_CATEGORY = range(3)
MINIMIZE, MAXIMIZE, ESTIMATE, CONTOUR, CUSTOM = range(5)
ROLE_MINIMIZE, ROLE_MAXIMIZE, ROLE_TARGET, ROLE_AT_MOST, ROLE_AT_LEAST, ROLE_MUST_PASS = range(6)
Reals = c.POINTER(c.c_double)


class Struct(c.Structure):
    """Refuses a field that it does not have, which ctypes would keep in silence and never pass to C."""

    def __setattr__(self, name: str, value: object) -> None:
        if not hasattr(type(self), name):
            raise AttributeError(f"{type(self).__name__} has no field {name}")
        super().__setattr__(name, value)


class Axis(Struct):
    _fields_ = (
        ("lower", c.c_double), ("upper", c.c_double), ("step", c.c_double),
        ("scale", c.c_int), ("max_move", c.c_double),
    )  # fmt: skip


class Probe(Struct):
    _fields_ = (
        ("shape", c.c_int), ("size", c.c_double), ("angle", c.c_double), ("cost", c.c_double), ("noise", c.c_double),
    )  # fmt: skip


class Result(Struct):
    _fields_ = (
        ("role", c.c_int), ("value", c.c_double), ("lower", c.c_double), ("upper", c.c_double), ("noise", c.c_double),
    )  # fmt: skip


class Constraint(Struct):
    _fields_ = (("weights", Reals), ("lower", c.c_double), ("upper", c.c_double))


class Sample(Struct):
    _fields_ = (("points", Reals), ("values", Reals), ("count", c.c_int), ("dim", c.c_int), ("parameters", Reals))


# A callback must not raise: ctypes would print the exception, and hand the library an arbitrary number.
Question = c.CFUNCTYPE(None, c.POINTER(Sample), Reals, c.c_void_p)
Allowed = c.CFUNCTYPE(c.c_int, Reals, c.c_void_p)
Poll = c.CFUNCTYPE(c.c_int, c.c_void_p)
Formula = c.CFUNCTYPE(c.c_double, Reals, Reals, c.c_void_p)


class Config(Struct):
    """bdc_config, field for field. The manual in bdc.h says what each means."""

    _fields_ = (
        ("axes", c.POINTER(Axis)), ("dim", c.c_int), ("capacity", c.c_int),
        ("goal", c.c_int), ("rule", c.c_int), ("seed", c.c_uint64), ("samples", c.c_int),
        ("candidates", Reals), ("candidate_count", c.c_int),
        ("probes", c.POINTER(Probe)), ("probe_count", c.c_int), ("edge", c.c_int),
        ("level", c.c_double), ("question", Question), ("answer_dim", c.c_int),
        ("allowed", Allowed), ("poll", Poll), ("user", c.c_void_p),
        ("noise", c.c_int), ("forget", c.c_int),
        ("kernel", c.c_int), ("alpha", c.c_double), ("fit", c.c_int), ("lengths", Reals),
        ("signal_deviation", c.c_double), ("noise_deviation", c.c_double),
        ("one_length", c.c_int), ("zero_mean", c.c_int), ("no_warp", c.c_int),
        ("procedure", c.c_int), ("exponent", c.c_double),
        ("starts", c.c_int), ("rivals", c.c_int), ("mesh", c.c_int), ("frequencies", c.c_int),
        ("results", c.POINTER(Result)), ("result_count", c.c_int), ("cautious", c.c_int),
        ("constraints", c.POINTER(Constraint)), ("constraint_count", c.c_int), ("bdci_padding", c.c_int),
        ("formula", Formula), ("parameters", c.POINTER(Axis)), ("parameter_count", c.c_int), ("wanted", c.c_int),
        ("memory_limit", c.c_size_t),
    )  # fmt: skip


def array(*items: Struct) -> "c.Array[Any]":
    return (type(items[0]) * len(items))(*items)


def reals(values: Sequence[float], count: int) -> "c.Array[c.c_double]":
    if len(values) != count:
        raise ValueError(f"{count} numbers are needed, and not {len(values)}")
    return (c.c_double * count)(*values)


class Study:
    """A bdc_study, which lives in a buffer that Python owns."""

    def __init__(self, library: str, config: Config) -> None:
        self.config = config  # this keeps its callbacks and candidates alive
        self.bdc = c.CDLL(library)
        self.bdc.bdc_check_sized.restype = self.bdc.bdc_strerror.restype = c.c_char_p
        self.bdc.bdc_size_sized.restype = c.c_size_t
        sized = c.byref(config), c.c_size_t(c.sizeof(config))
        if problem := self.bdc.bdc_check_sized(*sized):
            raise ValueError(problem.decode())
        self.memory = c.create_string_buffer(self.bdc.bdc_size_sized(*sized))
        self.handle = c.c_void_p()
        self._check(self.bdc.bdc_init_sized(c.byref(self.handle), *sized, self.memory, c.c_size_t(len(self.memory))))

    def _check(self, status: int) -> None:
        if status:
            raise RuntimeError(self.bdc.bdc_strerror(status).decode())

    def ask(self) -> list[float]:
        x = (c.c_double * self.config.dim)()
        self._check(self.bdc.bdc_ask(self.handle, x))
        return list(x)

    def tell(self, x: Sequence[float], *y: float) -> None:
        """Takes one y for each result."""
        results = reals(y, self.config.result_count or 1)
        self._check(self.bdc.bdc_tell_results(self.handle, reals(x, self.config.dim), results))

    def best(self) -> tuple[list[float], float]:
        x, y = (c.c_double * self.config.dim)(), c.c_double()
        self._check(self.bdc.bdc_best(self.handle, x, c.byref(y)))
        return list(x), y.value

    def parameters(self) -> list[tuple[float, float]]:
        """The mean and deviation of each of a formula's unknowns."""
        row = c.c_double * self.config.parameter_count
        means, deviations = row(), row()
        self._check(self.bdc.bdc_parameters(self.handle, means, deviations, None))
        return list(zip(means, deviations))


def search(library: str) -> None:
    study = Study(library, Config(axes=array(Axis(20, 80), Axis(0.01, 10, scale=SCALE_LOG)), dim=2, capacity=30))
    for _ in range(30):
        temp, rate = study.ask()
        study.tell([temp, rate], ((temp - 55) / 20) ** 2 + math.log10(rate / 0.3) ** 2)
    (temp, rate), loss = study.best()
    print(f"best {loss:.2g} at temp {temp:.1f}, rate {rate:.3f}")


def search_under_a_limit(library: str) -> None:
    """Heat raises both the yield and the impurity, which reaches its limit of 2 at 60 degrees."""
    results = array(Result(ROLE_MAXIMIZE), Result(ROLE_AT_MOST, value=2))
    study = Study(library, Config(axes=array(Axis(20, 80)), dim=1, capacity=15, results=results, result_count=2))
    for _ in range(15):
        (temp,) = study.ask()
        study.tell([temp], 100 * temp / (temp + 30), 2 * math.exp((temp - 60) / 15))
    (temp,), made = study.best()
    print(f"within the limit, a yield of {made:.1f} at temp {temp:.1f}")


def learn_a_formula(library: str) -> None:
    """A decay, whose height is 2 and whose lifetime is 3, is read through noise."""

    def decay(x: Sequence[float], unknowns: Sequence[float], _user: object = None) -> float:
        return unknowns[0] * math.exp(-x[0] / unknowns[1])

    config = Config(
        axes=array(Axis(0, 20)), dim=1, capacity=12, goal=ESTIMATE, noise_deviation=0.02,
        formula=Formula(decay), parameters=array(Axis(0.5, 5), Axis(0.1, 10, scale=SCALE_LOG)), parameter_count=2,
    )  # fmt: skip
    study, noise = Study(library, config), random.Random(1)
    for _ in range(12):
        x = study.ask()
        study.tell(x, decay(x, [2, 3]) + noise.gauss(0, config.noise_deviation))
    for name, (mean, deviation) in zip(["height", "lifetime"], study.parameters()):
        print(f"{name} {mean:.3f} +- {deviation:.3f}")


def main() -> None:
    library = sys.argv[1] if len(sys.argv) > 1 else str(Path(__file__).resolve().parents[2] / "build/libbdc.so")
    search(library)
    search_under_a_limit(library)
    learn_a_formula(library)


if __name__ == "__main__":
    main()

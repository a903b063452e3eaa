"""A search from Python, through ctypes alone: make shared && python3 examples/python/search.py [LIBRARY]"""

import ctypes as c
import math
import sys
from collections.abc import Sequence
from pathlib import Path


class Axis(c.Structure):
    """bdc_axis. A scale of 0 is linear, 1 logarithmic and 2 a category."""

    _fields_ = (
        ("lower", c.c_double), ("upper", c.c_double), ("step", c.c_double),
        ("scale", c.c_int), ("max_move", c.c_double),
    )  # fmt: skip


class Config(c.Structure):
    """bdc_config, field for field. A goal of 0 minimises and 1 maximises."""

    _fields_ = (
        ("axes", c.POINTER(Axis)), ("dim", c.c_int), ("capacity", c.c_int),
        ("goal", c.c_int), ("rule", c.c_int), ("seed", c.c_uint64), ("samples", c.c_int),
        ("candidates", c.POINTER(c.c_double)), ("candidate_count", c.c_int),
        ("probes", c.c_void_p), ("probe_count", c.c_int), ("edge", c.c_int),
        ("level", c.c_double), ("question", c.c_void_p), ("answer_dim", c.c_int),
        ("allowed", c.c_void_p), ("poll", c.c_void_p), ("user", c.c_void_p),
        ("noise", c.c_int), ("forget", c.c_int),
        ("kernel", c.c_int), ("alpha", c.c_double), ("fit", c.c_int), ("lengths", c.POINTER(c.c_double)),
        ("signal_deviation", c.c_double), ("noise_deviation", c.c_double),
        ("one_length", c.c_int), ("zero_mean", c.c_int), ("no_warp", c.c_int),
        ("procedure", c.c_int), ("exponent", c.c_double),
        ("starts", c.c_int), ("rivals", c.c_int), ("mesh", c.c_int), ("frequencies", c.c_int),
    )  # fmt: skip


class Study:
    """A bdc_study, which lives in a buffer that Python owns."""

    def __init__(self, library: str, axes: Sequence[Axis], capacity: int, goal: int = 0) -> None:
        self.bdc = c.CDLL(library)
        self.bdc.bdc_check.restype = self.bdc.bdc_strerror.restype = c.c_char_p
        self.bdc.bdc_size.restype = c.c_size_t
        config = c.byref(Config(axes=(Axis * len(axes))(*axes), dim=len(axes), capacity=capacity, goal=goal))
        if problem := self.bdc.bdc_check(config):
            raise ValueError(problem.decode())
        self.point = c.c_double * len(axes)
        self.memory = c.create_string_buffer(self.bdc.bdc_size(config))
        self.handle = c.c_void_p()
        self._check(self.bdc.bdc_init(c.byref(self.handle), config, self.memory, c.c_size_t(len(self.memory))))

    def _check(self, status: int) -> None:
        if status:
            raise RuntimeError(self.bdc.bdc_strerror(status).decode())

    def ask(self) -> list[float]:
        x = self.point()
        self._check(self.bdc.bdc_ask(self.handle, x))
        return list(x)

    def tell(self, x: Sequence[float], y: float) -> None:
        self._check(self.bdc.bdc_tell(self.handle, self.point(*x), c.c_double(y)))

    def best(self) -> tuple[list[float], float]:
        x, y = self.point(), c.c_double()
        self._check(self.bdc.bdc_best(self.handle, x, c.byref(y)))
        return list(x), y.value


def main() -> None:
    library = sys.argv[1] if len(sys.argv) > 1 else str(Path(__file__).resolve().parents[2] / "build/libbdc.so")
    study = Study(library, [Axis(20, 80), Axis(0.01, 10, scale=1)], capacity=30)
    for _ in range(30):
        temp, rate = study.ask()
        study.tell([temp, rate], ((temp - 55) / 20) ** 2 + math.log10(rate / 0.3) ** 2)
    (temp, rate), loss = study.best()
    print(f"best {loss:.2g} at temp {temp:.1f}, rate {rate:.3f}")


if __name__ == "__main__":
    main()

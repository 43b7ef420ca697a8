"""As much of limen/limen.h as it takes to run a study with a Python function as its model."""

import ctypes
import json
from collections.abc import Callable, Mapping, Sequence
from ctypes import CFUNCTYPE, POINTER, c_char_p, c_double, c_int32, c_size_t, c_void_p
from dataclasses import dataclass
from typing import Any


class LimenError(Exception):
    pass


class PointFailed(Exception):
    """Raised by a model, it fails that point alone; the study's on_error says what that means."""


@dataclass
class Model:
    inputs: Sequence[str]
    outputs: Sequence[str]
    function: Callable[[list[float]], Sequence[float]]


class Batch(ctypes.Structure):
    _fields_ = [
        ("size", c_size_t),
        ("n_points", c_size_t),
        ("n_inputs", c_size_t),
        ("n_outputs", c_size_t),
        ("inputs", POINTER(c_double)),
        ("outputs", POINTER(c_double)),
        ("status", POINTER(c_int32)),
        ("fail", CFUNCTYPE(None, c_void_p, c_size_t, c_char_p)),
    ]


Evaluate = CFUNCTYPE(c_int32, c_void_p, c_void_p)


class Callback(ctypes.Structure):
    _fields_ = [
        ("size", c_size_t),
        ("n_inputs", c_size_t),
        ("inputs", POINTER(c_char_p)),
        ("n_outputs", c_size_t),
        ("outputs", POINTER(c_char_p)),
        ("evaluate", Evaluate),
        ("gradient", Evaluate),
        ("context", c_void_p),
        ("reentrant", c_int32),
        ("reserved", c_int32),
    ]


# Without these, ctypes would cut pointers down to an int.
PROTOTYPES: dict[str, tuple[Any, list[Any]]] = {
    "limen_problem_create": (c_void_p, []),
    "limen_problem_destroy": (None, [c_void_p]),
    "limen_problem_load_text": (ctypes.c_int, [c_void_p, c_char_p, c_char_p]),
    "limen_problem_add_callback": (ctypes.c_int, [c_void_p, c_char_p, POINTER(Callback)]),
    "limen_problem_run": (ctypes.c_int, [c_void_p, POINTER(c_void_p)]),
    "limen_result_destroy": (None, [c_void_p]),
    "limen_result_message": (c_char_p, [c_void_p]),
    "limen_result_json": (c_char_p, [c_void_p]),
}


def evaluate_batch(model: Model, address: int) -> None:
    batch = Batch.from_address(address)
    for point in range(batch.n_points):
        start = point * batch.n_inputs
        try:
            values = model.function(batch.inputs[start : start + batch.n_inputs])
        except PointFailed as failure:
            batch.fail(address, point, str(failure).encode())
            continue
        if len(values) != batch.n_outputs:
            raise ValueError(f"the model gave {len(values)} values for {list(model.outputs)}")
        for index, value in enumerate(values):
            batch.outputs[point * batch.n_outputs + index] = value


def make_callback(model: Model, raised: list[BaseException]) -> Callback:
    # An exception cannot cross into C, so it ends the run and is raised again afterwards.
    def evaluate(context: int, address: int) -> int:
        try:
            evaluate_batch(model, address)
        except BaseException as error:
            raised.append(error)
            return 1
        return 0

    def names(texts: Sequence[str]) -> "ctypes.Array[c_char_p]":
        return (c_char_p * len(texts))(*(text.encode() for text in texts))

    return Callback(
        size=ctypes.sizeof(Callback),
        n_inputs=len(model.inputs),
        inputs=names(model.inputs),
        n_outputs=len(model.outputs),
        outputs=names(model.outputs),
        evaluate=Evaluate(evaluate),
    )


class Limen:
    def __init__(self, path: str = "liblimen.so.0") -> None:
        self.library = ctypes.CDLL(path)
        for name, (returned, parameters) in PROTOTYPES.items():
            function = getattr(self.library, name)
            function.restype, function.argtypes = returned, parameters

    def run(self, study: Mapping[str, Any], **models: Model) -> dict[str, Any]:
        """The study's JSON result, with each keyword naming a model."""
        library = self.library
        raised: list[BaseException] = []
        # Python must keep these alive for as long as limen may call them.
        callbacks = {name: make_callback(model, raised) for name, model in models.items()}
        problem, result = library.limen_problem_create(), c_void_p()
        try:
            library.limen_problem_load_text(problem, json.dumps(study).encode(), None)
            for name, callback in callbacks.items():
                library.limen_problem_add_callback(problem, name.encode(), callback)
            status = library.limen_problem_run(problem, ctypes.byref(result))
            if raised:
                raise raised[0]
            if status != 0:
                raise LimenError(library.limen_result_message(result).decode())
            return dict(json.loads(library.limen_result_json(result)))
        finally:
            library.limen_result_destroy(result)
            library.limen_problem_destroy(problem)

"""Calls of ``@deferred`` kernels, which are compiled only when such a call is first made.

The call goes through a pointer that is null in each new process. The first one takes the GIL, and
asks Python for the address of the kernel's entry.
"""

from __future__ import annotations

from functools import partial
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils

from . import first_call

_ADDRESS = cgutils.intp_t


def callee(context: Any, builder: Any, kernel: Any, signature: Any) -> Any:
    """Emit the code that finds a kernel's machine code, and return the pointer to that."""
    context.active_code_library.deferred.add((kernel, signature.args))
    module, python = builder.module, context.get_python_api(builder)
    known = cgutils.add_global_variable(module, _ADDRESS, module.get_unique_name("deferred"))
    known.linkage, known.initializer = "internal", _ADDRESS(0)
    with cgutils.if_unlikely(builder, cgutils.is_null(builder, builder.load(known))):
        question = python.serialize_object(partial(_address, kernel, signature.args))
        answer = builder.call(_asker(context, module, question.type), [question])
        with cgutils.if_unlikely(builder, cgutils.is_null(builder, answer)):
            context.call_conv.return_exc(builder)
        builder.store(answer, known)
    prototype = context.call_conv.get_function_type(signature.return_type, signature.args)
    return builder.inttoptr(builder.load(known), prototype.as_pointer())


def _address(kernel: Any, argument_types: tuple[Any, ...]) -> int:
    first_call.compile_now(kernel, argument_types)
    entry = kernel.overloads[argument_types]
    if entry.signature.return_type != types.none:
        raise TypeError(f"{kernel.__qualname__} is deferred, so it cannot return a value")
    return int(entry.library.get_pointer_to_function(entry.fndesc.llvm_func_name))


def _asker(context: Any, module: Any, pickle_type: Any) -> Any:
    """The function that calls a pickled Python function, and gives 0 if that raises."""
    asker = cgutils.get_or_insert_function(module, ir.FunctionType(_ADDRESS, [pickle_type]), "ask")
    if asker.is_declaration:
        asker.linkage = "linkonce_odr"
        asker.attributes.add("noinline")
        builder = ir.IRBuilder(asker.append_basic_block())
        python, address = context.get_python_api(builder), cgutils.alloca_once(builder, _ADDRESS)
        builder.store(_ADDRESS(0), address)
        gil = python.gil_ensure()
        question = python.unserialize(asker.args[0])
        with python.if_object_ok(question):
            answer = python.call_function_objargs(question, [])
            python.decref(question)
            with python.if_object_ok(answer):
                builder.store(builder.ptrtoint(python.long_as_voidptr(answer), _ADDRESS), address)
                python.decref(answer)
        python.gil_release(gil)
        builder.ret(builder.load(address))
    return asker

"""From a kernel to an object file that needs only the C library and Python. This is the one place where numba runs."""

from itertools import count
from typing import Any

import llvmlite.binding as llvm
import numba
from numba.extending import intrinsic, register_jitable

_OPTIONS: dict[str, Any] = {"_nrt": False, "error_model": "numpy"}
_HELPERS = "numba_", "NRT_"
_TRAP = "declare void @llvm.trap() define void @%s() { call void @llvm.trap() unreachable }"
_registered: set[Any] = set()


def object_file(functions: dict[Any, bool], arguments: tuple[Any, ...], name: str, machine: Any) -> bytes:
    """The file has one symbol, `name`, which takes a block of words.

    `functions` are the kernel and then its steps, each with whether it is to be inlined.
    """
    for each in set(functions) - _registered:
        register_jitable(forceinline=functions[each], **_OPTIONS)(each)
        _registered.add(each)
    function, unpack = next(iter(functions)), _unpacker(numba.typeof(arguments))

    def entry(words: Any) -> Any:
        return function(*unpack(words))

    compiled = numba.cfunc(numba.int64(numba.types.CPointer(numba.int64)), **_OPTIONS)(entry)
    module = llvm.parse_assembly(compiled.inspect_llvm())
    for each in module.functions:
        if each.name == compiled.native_name:
            each.name = name
        elif not each.is_declaration:
            each.linkage = "internal"
    passes = llvm.create_new_module_pass_manager()
    passes.add_global_dead_code_eliminate_pass()
    passes.run(module, llvm.create_pass_builder(machine, llvm.create_pipeline_tuning_options()))
    # What is left of numba's own library only reports exceptions, which a kernel must not raise.
    for helper in [each.name for each in module.functions if each.is_declaration and each.name.startswith(_HELPERS)]:
        module.link_in(llvm.parse_assembly(_TRAP % helper))
    return bytes(machine.emit_object(module))


def _unpacker(types: Any) -> Any:
    """A compiled function that rebuilds a tuple of these types from the words that `Kernel.bound` makes of it."""

    def generate(context: Any, builder: Any, _: Any, values: Any) -> Any:
        words = (builder.load(builder.gep(values[0], [context.get_constant(numba.int64, i)])) for i in count())

        def value(of: Any) -> Any:
            if isinstance(of, numba.types.BaseTuple):
                return context.make_tuple(builder, of, [value(field) for field in of])
            if isinstance(of, numba.types.Record):
                return builder.inttoptr(next(words), context.get_value_type(of))
            if not isinstance(of, numba.types.Array):
                return context.cast(builder, next(words), numba.int64, of)
            array = context.make_array(of)(context, builder)
            data = builder.inttoptr(next(words), array.data.type)
            shape = [next(words) for _ in range(of.ndim)]
            strides = [context.get_constant(numba.intp, context.get_abi_sizeof(context.get_data_type(of.dtype)))]
            for length in shape[:0:-1]:
                strides.insert(0, builder.mul(strides[0], length))
            context.populate_array(array, data=data, shape=shape, strides=strides, itemsize=strides[-1], meminfo=None)
            return array._getvalue()

        return value(types)

    return intrinsic(lambda context, words: (types(words), generate))

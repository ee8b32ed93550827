#!/usr/bin/env python3
"""Prints, for each record on standard input, the share that reads of 1 to 12 bases map to."""
import ctypes
import sys
from ctypes import byref, c_char_p, c_int, c_size_t, c_uint32, c_uint64, c_void_p

CST_DNA: int = 1


class Options(ctypes.Structure):
    _fields_ = [(name, c_uint32) for name in ("min_length", "max_length", "threads")]


class Request(ctypes.Structure):
    _fields_ = [("size", c_size_t), ("row_size", c_size_t), ("flags", c_uint64),
                ("length", c_uint32), ("both_strands", c_int)]


class Row(ctypes.Structure):
    _fields_ = [(name, c_uint32) for name in ("length", "factors", "unique", "mappable", "repeated")]


def main() -> None:
    cst = ctypes.CDLL("libcst.so.1")
    cst.cst_status_message.restype = cst.cst_reader_error.restype = c_char_p
    rows: list[Row] = []

    def take_block(_context: int, block: int, count: int) -> int:
        """The block lives only until this returns, so it is copied, in one step."""
        copy = ctypes.string_at(block, count * ctypes.sizeof(Row))
        rows.extend((Row * count).from_buffer_copy(copy))
        return 0

    def check(status: int) -> None:
        if status != 0:
            sys.exit(cst.cst_status_message(status).decode())

    visit = ctypes.CFUNCTYPE(c_int, c_void_p, c_void_p, c_size_t)(take_block)
    reader, text = c_void_p(), c_void_p()
    request = Request(ctypes.sizeof(Request), ctypes.sizeof(Row), both_strands=CST_DNA)
    check(cst.cst_reader_from_fd(0, b"stdin", None, byref(reader)))
    while (status := cst.cst_reader_next(reader, byref(text))) == 0 and text:
        check(cst.cst_unique_by_length(text, byref(request), byref(Options(1, 12)), visit, None))
        cst.cst_text_free(text)
        print(*(f"{row.mappable / rows[0].factors:.2f}" for row in rows))
        rows.clear()
    if status != 0:
        sys.exit(cst.cst_reader_error(reader).decode(errors="replace"))
    cst.cst_reader_close(reader)


if __name__ == "__main__":
    main()

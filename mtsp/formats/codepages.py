"""Which legacy code page a file is in."""

from charset_normalizer import from_bytes


def guess_code_page(data: bytes) -> str:
    best = from_bytes(data, cp_isolation=["cp1252", "gb18030"]).best()
    return best.encoding if best else "latin-1"

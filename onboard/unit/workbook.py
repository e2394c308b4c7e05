"""An XLSX workbook's one sheet, as tab-separated text for the table reader."""

import csv
import io
import warnings
import zipfile
from itertools import islice
from pathlib import Path

from onboard.errors import InputError

_MAX_UNPACKED = 100_000_000
_MAX_COLUMNS = 200


def _cell(value: object) -> str:
    # With an exponent, no number can be taken for one with a thousands separator.
    return (
        "" if value is None else f"{value:.15e}" if isinstance(value, float) else " ".join(str(value).split())
    )


def sheet_as_text(path: Path, content: bytes, max_rows: int) -> str:
    import openpyxl  # slow to import, and seldom needed

    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            unpacked = sum(each.file_size for each in archive.infolist())
        if unpacked > _MAX_UNPACKED:
            raise InputError(f"{path}: unpacks to more than {_MAX_UNPACKED / 1e6:.0f} MB")
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            sheets = {}
            for sheet in (each for each in book.worksheets if each.sheet_state == "visible"):
                sheet.reset_dimensions()  # some programs write wrong ones
                rows = [list(map(_cell, row[:_MAX_COLUMNS])) for row in islice(sheet.values, max_rows + 1)]
                if any(map(any, rows)):
                    sheets[sheet.title] = rows
    except InputError:
        raise
    except Exception as error:  # a damaged workbook raises whatever its damage happens to cause
        raise InputError(f"{path}: cannot be read as an XLSX workbook ({error})") from error
    if len(sheets) > 1:
        raise InputError(f"{path}: has several filled sheets ({', '.join(sheets)}); keep only the table's")
    text = io.StringIO()
    csv.writer(text, delimiter="\t", lineterminator="\n").writerows(next(iter(sheets.values()), []))
    return text.getvalue()

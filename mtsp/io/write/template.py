"""A workbook to fill in: a day's stops, and its team. The places are made up."""

import io
from datetime import time

_SHEETS: dict[str, list[tuple[object, ...]]] = {
    "Stops": [
        (
            "name",
            "latitude",
            "longitude",
            "depot",
            "earliest",
            "latest",
            "service_minutes",
            "demand_kg",
            "note",
        ),
        ("Warehouse", 48.1402, 11.5583, "yes", None, None, 0, 0, "Replace these rows with your own"),
        ("Bakery", 48.1621, 11.5861, None, time(8), time(9), 10, 120, "Service starts within the window"),
        ("School", 48.1180, 11.6012, None, time(9, 30), time(11), 15, 200, None),
        ("Pharmacy", 48.1255, 11.5240, None, None, None, 5, 15, "An empty window is any time"),
        ("Hotel", 48.1710, 11.5320, None, None, time(10), 20, 260, "Notes are printed on the sheets"),
        ("Café", 48.1050, 11.5650, None, time(10), time(12), 10, 60, None),
    ],
    "Team": [
        ("name", "start", "end", "speed", "capacity_kg", "shift_start", "shift_end"),
        ("Van", None, None, 25, 500, time(7, 30), time(16)),
        ("Cargo bike", None, None, 14, 200, time(8), time(13)),
    ],
}


def day_template() -> bytes:
    import xlsxwriter  # Only those who save a workbook wait for it.

    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        bold = book.add_format({"bold": True, "bottom": 1, "bg_color": "#EEF2F6"})
        clock = book.add_format({"num_format": "hh:mm"})
        for name, (titles, *rows) in _SHEETS.items():
            sheet = book.add_worksheet(name)
            sheet.write_row(0, 0, titles, bold)
            sheet.freeze_panes(1, 0)
            for column, cells in enumerate(zip(*rows, strict=True)):
                style = clock if any(isinstance(cell, time) for cell in cells) else None
                sheet.set_column(column, column, 34 if titles[column] == "note" else 15, style)
                sheet.write_column(1, column, cells, style)
    return file.getvalue()

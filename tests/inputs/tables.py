"""A steel section under the forces of a table."""

import openpyxl

from tests.studies.steel.notes import path, rolled
from tests.support import Results


def write(folder, content, name="efforts.csv"):
    """`content` is a text, its bytes, or the rows of each sheet of a workbook."""
    if isinstance(content, dict):
        workbook = openpyxl.Workbook()
        workbook.remove(workbook.active)
        for title, rows in content.items():
            sheet = workbook.create_sheet(title)
            for row in rows:
                sheet.append(row)
        workbook.save(folder / (name := "efforts.xlsx"))
    else:
        (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
    return folder / name


def read(folder, content, name="efforts.csv", settings="", section=None, options=""):
    table = f'{{fichier = "{write(folder, content, name).name}"{settings}}}'
    return Results(path(folder, section or rolled("HEB 600"), table, options=options))


def cases(results):
    """The forces of each case as the note tabulates them, in kN and m."""
    (table,) = [table for table in results.data["tables"] if table["caption"] == "Sollicitations de calcul"]
    keys = [id.rpartition("/")[2] for id in table["values"]]
    columns = [results(key, "kN*m" if key[0] == "M" else "kN", table["id"]) for key in keys]
    return {
        name: {key: round(float(size), 6) for key, size in zip(keys, sizes, strict=True) if size}
        for name, *sizes in zip(table["texts"]["Cas"], *columns, strict=True)
    }


def moments(results):
    return [forces.get("M_y", 0) for forces in cases(results).values()]


def bars(results):
    """The reason of each check that is out of scope."""
    return {check["title"]: check["reason"] for check in results.data["checks"] if check["verdict"] == "hors domaine"}

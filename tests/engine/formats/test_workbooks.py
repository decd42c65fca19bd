import io
import struct
import zipfile
from datetime import time, timedelta

import openpyxl
import pytest
import xlwt

from engine import InputError, Reading, load
from engine.formats.containers.workbooks.sheets import workbook_sheets


def rows(data):
    return next(iter(workbook_sheets(data).values()))().rows


def saved(book):
    book.save(file := io.BytesIO())
    return file.getvalue()


def zipped(parts):
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return file.getvalue()


def xlsx(*lines):
    book = openpyxl.Workbook()
    for line in lines:
        book.active.append(line)
    return saved(book)


def xlsx_of(xml):
    archive = zipfile.ZipFile(io.BytesIO(xlsx([1])))
    parts = {name: archive.read(name) for name in archive.namelist()}
    return zipped(parts | {"xl/worksheets/sheet1.xml": xml})


def ods(tables, styles=""):
    return zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<m/>",
            "content.xml": f"<o:doc>{styles}<o:spreadsheet>{tables}</o:spreadsheet></o:doc>",
        }
    )


def ods_row(cells, repeat=1):
    return f'<t:table t:name="S"><t:table-row t:number-rows-repeated="{repeat}">{cells}</t:table-row></t:table>'


def record(kind, body=b""):
    return (
        bytes([kind] if kind < 128 else [kind & 127 | 128, kind >> 7]) + bytes([len(body)]) + body
    )


def xlsb(*cells):
    def wide(text):
        return struct.pack("<I", len(text)) + text.encode("utf-16-le")

    book = record(131) + record(143) + record(156, bytes(8) + wide("r1") + wide("S")) + record(144)
    sheet = record(129) + record(148, bytes(16)) + record(145)
    for row, column, kind, value in cells:
        sheet += record(0, struct.pack("<I", row) + bytes(13))
        sheet += record(kind, struct.pack("<II", column, 0) + value)
    link = '<Relationships><Relationship Id="{}" Type="{}" Target="{}"/></Relationships>'.format
    kinds = "http://schemas.openxmlformats.org/officeDocument/2006/relationships/"
    return zipped(
        {
            "_rels/.rels": link("r1", kinds + "officeDocument", "xl/workbook.bin"),
            "xl/workbook.bin": book + record(157, bytes(26)) + record(132),
            "xl/_rels/workbook.bin.rels": link("r1", kinds + "worksheet", "worksheets/s.bin"),
            "xl/worksheets/s.bin": sheet + record(146) + record(130),
        }
    )


def test_errors_and_uncalculated_formulas_keep_their_text():
    assert rows(xlsx([1, "#REF!", "=A1*2"], ["#N/A"]))[0] == [1, "#REF!", "=A1*2"]
    assert rows(xlsx([1], ["#N/A"]))[1] == ["#N/A"]
    assert rows(xlsb((0, 0, 5, struct.pack("<d", 1)), (0, 1, 3, b"\x17"))) == [[1, "#REF!"]]
    cells = (
        '<t:table-cell t:formula="of:=1/0" o:value-type="string" o:string-value="" c:value-type="error"><x:p>#DIV/0!</x:p></t:table-cell>'
        '<t:table-cell t:formula="of:=[.A1]*2"/>'
        '<t:table-cell t:formula="of:=2*2" o:value-type="float" o:value="4"/>'
    )
    assert rows(ods(ods_row(cells))) == [["#DIV/0!", "=[.A1]*2", 4]]


def test_a_calculated_formula_is_its_value_even_if_that_is_empty():
    cells = '<c t="str"><f>""</f><v></v></c><c><f>2*2</f><v>4</v></c>'
    assert rows(xlsx_of(f"<worksheet><sheetData><row>{cells}</row></sheetData></worksheet>")) == [
        ["", 4]
    ]


def test_times_are_hours_minutes_and_seconds():
    assert rows(xlsx([time(1, 12, 30), timedelta(hours=26)])) == [["1:12:30", "26:00:00"]]
    book = openpyxl.Workbook()
    book.active.cell(1, 1, 1.5).number_format = "h:mm"
    assert rows(saved(book)) == [["36:00:00"]]
    cell = '<t:table-cell o:value-type="time" o:time-value="PT26H05M00S"/>'
    assert rows(ods(ods_row(cell))) == [["26:05:00"]]


def test_a_huge_duration_is_refused_with_its_place():
    book = openpyxl.Workbook()
    book.active["B2"] = 1
    book.active.cell(3, 2, 1e12).number_format = "[h]:mm"
    with pytest.raises(InputError, match="Row 3 holds a duration"):
        rows(saved(book))


def test_xls_keeps_errors_and_times_and_hides_sheets():
    book = xlwt.Workbook()
    book.add_sheet("old").visibility = 1
    sheet = book.add_sheet("new")
    sheet.write(0, 0, 7)
    sheet.row(0).set_cell_error(1, "#REF!")
    sheet.write(0, 2, 1.5, xlwt.easyxf(num_format_str="[h]:mm"))
    sheet.write(0, 3, " Łódź ")
    assert rows(saved(book)) == [[7, "#REF!", "36:00:00", "Łódź"]]


def test_a_hidden_sheet_is_read_only_by_name(tmp_path):
    book = openpyxl.Workbook()
    for sheet, cost in ((book.active, 1), (book.create_sheet("new"), 2)):
        for i in range(5):
            sheet.append([cost * (i != j) for j in range(5)])
    book["Sheet"].sheet_state, book.active = "hidden", 1
    book.save(path := tmp_path / "book.xlsx")
    assert list(workbook_sheets(path.read_bytes())) == ["new"]
    assert (load(path).costs[0, 1], load(path, Reading(sheet="Sheet")).costs[0, 1]) == (2, 1)


def test_ods_hides_a_sheet_by_its_style_and_keeps_comments_out_of_cells():
    style = '<s:style s:name="h"><s:table-properties t:display="false"/></s:style>'
    cell = "<t:table-cell><o:annotation><x:p>why</x:p></o:annotation><x:p>1<x:s/>b</x:p></t:table-cell>"
    data = ods('<t:table t:name="old" t:style-name="h"/>' + ods_row(cell), style)
    assert (list(workbook_sheets(data)), rows(data)) == (["S"], [["1 b"]])


def far_xls():
    book = xlwt.Workbook()
    book.add_sheet("S").write(65535, 255, 1)
    return saved(book)


FAR = {
    "XFD1048576": lambda: xlsx_of(
        "<x:worksheet><x:dimension ref='A1'/><x:sheetData><x:row><x:c><x:v>1</x:v></x:c></x:row>"
        "<x:row><x:c t='n' r='XFD1048576'><x:v>1</x:v></x:c></x:row></x:sheetData></x:worksheet>"
    ),
    "ALL999999999": lambda: ods(
        ods_row('<t:table-cell t:number-columns-repeated="1000" o:value="1"/>', 999_999_999)
    ),
    "IV65536": far_xls,
    "XFD1000000": lambda: xlsb((0, 0, 5, bytes(8)), (999_999, 16383, 5, bytes(8))),
}


@pytest.mark.parametrize("cell", FAR)
def test_a_far_off_cell_is_named(cell):
    with pytest.raises(InputError, match=f"Cell {cell} "):
        rows(FAR[cell]())


@pytest.mark.parametrize("data", [b"PK\x03\x04 cut", b"\xd0\xcf\x11\xe0 cut", zipped({"a": "b"})])
def test_what_is_no_workbook_is_refused(data):
    with pytest.raises(InputError):
        rows(data)

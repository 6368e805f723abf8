"""Writes the invented table of TableFormatTests as a workbook."""
import openpyxl

book = openpyxl.Workbook()
book.active.title = "Cover"
book.active.append(["An invented study"])
sheet = book.create_sheet("Data")
for row in (["Baseline visit"], [], ["id", "age", "ldl", "site"], [7, 61, 3.25, "Zürich"], ["008", None, -0.5, "Köln"], ["010", 47, "#N/A", None]):
    sheet.append(row)
sheet["A4"].number_format = "000"
other = book.create_sheet("Other")
other.append(["id", "y"])
other.append(["a", True])
book.save("people.xlsx")

"""Runs LibreOffice's Goal Seek on the models that come as JSON on standard input.

Each model carries Backsolve's answer as `ours`. For each, this prints LibreOffice's answer and the
target that LibreOffice computes at either answer, so that one engine judges both.
"""
import json
import sys

from office import spreadsheet

# Values of CellFlags and FormulaResult.
EVERYTHING = 1023
NUMBER = 1


def load(sheet, model):
    sheet.getCellRangeByName("A1:Z1000").clearContents(EVERYTHING)
    for address, content in model["cells"].items():
        cell = sheet.getCellRangeByName(address)
        if isinstance(content, str):
            cell.setFormula(content.replace(",", ";"))
        else:
            # A blank start is set to 0.
            cell.setValue(content or 0)


def seek(doc, model):
    sheet = doc.Sheets.getByIndex(0)
    load(sheet, model)
    changing, target = (sheet.getCellRangeByName(model[name]) for name in ("changing", "target"))
    found = doc.seekGoal(target.CellAddress, changing.CellAddress, repr(model["goal"]))

    def point(x):
        if x is None:
            return None
        changing.setValue(x)
        y = target.getValue()
        return {"x": x, "y": y if target.FormulaResultType2 == NUMBER else None}

    # A failure is reported as the largest divergence there is.
    failed = found.Divergence == sys.float_info.max
    return {"LibreOffice": point(None if failed else found.Result), "Backsolve": point(model["ours"])}


if __name__ == "__main__":
    models = json.load(sys.stdin, parse_int=float)
    with spreadsheet() as (document, _):
        results = [seek(document, model) for model in models]
    print(json.dumps(results))

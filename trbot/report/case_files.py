"""The files of a case."""

from pathlib import Path

from trbot.case import WAYS, Case
from trbot.errors import InputError
from trbot.files import replace_files
from trbot.model.documents import plan_to_dict
from trbot.model.json_files import instance_bytes, json_bytes
from trbot.report.case_tables import compare_file_table
from trbot.report.datafiles.csvfile import table_csv


def write_case(case: Case, folder: str | Path) -> list[Path]:
    """Write case.pdf, compare.csv, and day 1's instance.json and plan.json in a folder for each way, all or none."""
    files = {"case.pdf": case_pdf(case), "compare.csv": table_csv(compare_file_table(case), for_excel=False)}
    for way in WAYS:
        planned = case.planned(way)
        files[f"{way}/instance.json"] = instance_bytes(planned.instance)
        files[f"{way}/plan.json"] = json_bytes(plan_to_dict(planned.plan))
    return replace_files(folder, files)


def case_pdf(case: Case) -> bytes:
    """The case on four pages, of which the first is enough. It needs at least one finished day."""
    from trbot.report.printed.case_report import print_case  # Matplotlib and fpdf2 take a moment to import

    if not case.can_be_printed:
        raise InputError("There is no case to print yet. Compare the ways of working first.")
    return print_case(case)

"""Are robots worth it? A fair comparison of the ways of working over many days, and the business case from it."""

from trbot.case.case_json import case_from_dict, case_to_dict
from trbot.case.comparing import DEFAULT_DAYS, MOST_DAYS, compare, seconds_a_solve
from trbot.case.whole_case import Case
from trbot.case.working_ways import WAYS

__all__ = ["DEFAULT_DAYS", "MOST_DAYS", "WAYS", "Case", "case_from_dict", "case_to_dict", "compare", "seconds_a_solve"]

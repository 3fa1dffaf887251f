"""The paper's experiments, repeated on our instances with its method and ours."""

from trbot.study.paper.experiments import PARTS, Design, run_experiments
from trbot.study.paper.findings import judge_findings
from trbot.study.paper.writeup import write_results

__all__ = ["PARTS", "Design", "judge_findings", "run_experiments", "write_results"]

"""`scenario`: runs scenario files, with no server and no database."""

import argparse
import json
import re
import sys
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from xml.etree.ElementTree import Element, ElementTree, SubElement

from exchange.model.commands import Command
from exchange.scenario.grammar import ScenarioError
from exchange.scenario.language import write
from exchange.scenario.runner import Played, play, read
from exchange.scenario.session import Session
from exchange.scenario.text import TextError, decode
from exchange.scenario.transcript import event_data, event_lines

SUFFIX = ".scn"


@dataclass
class Report:
    """What came of running one file."""

    path: Path
    steps: list[Played] = field(default_factory=list)
    error: ScenarioError | None = None

    @property
    def problems(self) -> list[str]:
        found = [
            f"{self.path}:{step.number}: {step.check}"
            for step in self.steps
            if step.check and not step.check.met
        ]
        if self.error:
            place = f"{self.path}:{self.error.line}" if self.error.line else self.path
            found.append(f"{place}: {self.error.cause}")
        return found

    @property
    def outcome(self) -> str:
        return "error" if self.error else "failed" if self.problems else "passed"


def main(argv: list[str]) -> int:
    parser = argparse.ArgumentParser(
        prog="scenario",
        description="Run scenario files and check their expectations.",
        epilog="Exits 0 when all hold, 1 when one fails, and 2 for a file it cannot understand.",
    )
    parser.add_argument("paths", nargs="+", type=Path, metavar="PATH", help="a file or a folder")
    parser.add_argument("--transcript", action="store_true", help="explain every event")
    parser.add_argument("--json", action="store_true", help="print one JSON document instead")
    parser.add_argument("--junit", type=Path, metavar="FILE", help="also write JUnit XML")
    options = parser.parse_intermixed_args(argv)

    reports = []
    for report in _reports(options.paths, options.transcript):
        reports.append(report)
        if not options.json:
            for line in (*(_transcript(report) if options.transcript else ()), *report.problems):
                print(line)
    outcomes = [report.outcome for report in reports]
    passed, failed = outcomes.count("passed"), len(reports) - outcomes.count("passed")
    if options.junit:
        try:
            _write_junit(reports, options.junit)
        except OSError as error:
            print(f"{options.junit}: cannot be written: {error.strerror}", file=sys.stderr)
            outcomes.append("error")
    if options.json:
        files = [_report_data(report, options.transcript) for report in reports]
        print(json.dumps({"passed": passed, "failed": failed, "files": files}, indent=2))
    else:
        print(f"{passed} passed, {failed} failed")
    return 2 if "error" in outcomes else 1 if failed else 0


def _reports(paths: list[Path], with_events: bool) -> Iterator[Report]:
    for path in paths:
        files = _files_in(path) if path.is_dir() else [path]
        if not files:
            yield Report(path, error=ScenarioError(f"this folder holds no {SUFFIX} file"))
        yield from (_run(file, with_events) for file in files)


def _files_in(folder: Path) -> list[Path]:
    # macOS leaves a `._` twin beside each file on a foreign disk.
    found = (path for path in folder.rglob("*") if not path.name.startswith("._"))
    return sorted(path for path in found if path.suffix.lower() == SUFFIX and not path.is_dir())


def _run(path: Path, with_events: bool) -> Report:
    report = Report(path)
    try:
        steps = list(read(decode(path.read_bytes())))
        if not steps:
            raise ScenarioError("this file has no commands")
        for step in play(Session(), steps):
            if with_events or step.check:
                report.steps.append(step)
    except OSError as error:
        report.error = ScenarioError(f"cannot be read: {error.strerror}")
    except TextError as error:
        report.error = ScenarioError(str(error))
    except ScenarioError as error:
        report.error = error
    return report


def _transcript(report: Report) -> Iterator[str]:
    yield f"== {report.path}"
    for step in report.steps:
        verdict = f"  # {'met' if step.check.met else 'NOT MET'}" if step.check else ""
        yield f"{step.number:4}  {write(step.line)}{verdict}"
        yield from (f"{'':8}{line}" for event in step.events for line in event_lines(event))


def _report_data(report: Report, with_events: bool) -> dict[str, object]:
    error = report.error
    data: dict[str, object] = {
        "path": str(report.path),
        "outcome": report.outcome,
        "error": error and {"line": error.line, "cause": error.cause},
        "expectations": [{"line": s.number, **s.check._asdict()} for s in report.steps if s.check],
    }
    if with_events:
        data["commands"] = [
            {"line": s.number, "text": write(s.line), "events": list(map(event_data, s.events))}
            for s in report.steps
            if isinstance(s.line, Command)
        ]
    return data


def _write_junit(reports: list[Report], path: Path) -> None:
    outcomes = [report.outcome for report in reports]
    suite = Element("testsuite", name="scenarios", tests=str(len(reports)))
    suite.attrib |= {"failures": str(outcomes.count("failed"))}
    suite.attrib |= {"errors": str(outcomes.count("error"))}
    for report in reports:
        case = SubElement(suite, "testcase", classname="scenario", name=_xml_safe(str(report.path)))
        if problems := [_xml_safe(problem) for problem in report.problems]:
            tag = "error" if report.error else "failure"
            message = problems[-1 if report.error else 0]
            SubElement(case, tag, message=message).text = "\n".join(problems)
    path.parent.mkdir(parents=True, exist_ok=True)
    ElementTree(suite).write(path, encoding="utf-8", xml_declaration=True)


def _xml_safe(text: str) -> str:
    """The text with "?" for each character that XML cannot hold."""
    return re.sub("[\x00-\x08\x0b-\x1f\ud800-\udfff]", "?", text)

"""Reads r.json, r.xml, r.csv and r.md in the working folder with parsers that are not ours."""

import csv
import json
import sys
from collections import Counter
from pathlib import Path

from jsonschema import Draft202012Validator
from junitparser import JUnitXml
from markdown_it import MarkdownIt

SCHEMAS = Path(__file__).parents[2] / "schema"


def check_schema(command: str, report: dict[str, object]) -> None:
    schema = json.loads((SCHEMAS / f"{command}.schema.json").read_text("utf-8"))
    Draft202012Validator.check_schema(schema)
    validator = Draft202012Validator(schema)
    validator.validate(report)
    assert not validator.is_valid({**report, "plugin": {"name": 7}})


def check_junit(verdicts: Counter[str]) -> None:
    xml = JUnitXml.fromfile("r.xml")
    cases = [case for suite in xml for case in suite]
    found = Counter(
        "pass" if case.is_passed else "inconclusive" if case.is_skipped else "fail"
        for case in cases
    )
    assert found == verdicts, found
    assert (xml.tests, xml.failures) == (verdicts.total(), verdicts["fail"])
    assert len({case.name for case in cases}) == len(cases), "names must be unique"
    for case in cases:
        if case.is_failure:
            assert "replay: axprof-host " in (case.result[0].text or "")


def check_csv(verdicts: Counter[str]) -> None:
    with open("r.csv", newline="", encoding="utf-8") as file:
        rows = list(csv.DictReader(file, strict=True))
    assert Counter(row["verdict"] for row in rows) == verdicts


def check_markdown(statements: int) -> None:
    """What plugins and specs wrote must all be code: no link, image or HTML."""
    blocks = MarkdownIt("commonmark").enable("table").parse(Path("r.md").read_text("utf-8"))
    inline = [token for block in blocks for token in block.children or []]
    kinds = {token.type for token in inline}
    assert kinds <= {"text", "code_inline", "strong_open", "strong_close"}, kinds
    assert not any(block.type == "html_block" for block in blocks)
    assert not any("HOSTILE" in token.content for token in inline if token.type == "text")
    code = [token.content for token in inline if token.type == "code_inline"]
    assert sum(it.startswith(("ACC ", "TIME ", "SPACE ")) for it in code) == statements


def main(command: str) -> None:
    report = json.loads(Path("r.json").read_text("utf-8"))
    check_schema(command, report)
    if command == "run":
        verdicts = Counter(check["verdict"] for check in report["checks"])
        check_junit(verdicts)
        check_csv(verdicts)
        check_markdown(len({check["claim_number"] for check in report["checks"]}))


if __name__ == "__main__":
    main(sys.argv[1])

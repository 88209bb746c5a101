import pathlib
import re


def test_every_example_runs():
    text = (pathlib.Path(__file__).parents[1] / "README.md").read_text(encoding="utf-8")
    examples = re.findall(r"```python\n(.*?)```", text, re.DOTALL)
    assert len(examples) == text.count("```python") > 0
    names = {}
    for example in examples:
        exec(example, names)  # noqa: S102
    assert "Autumn labs" in pathlib.Path("report.html").read_text(encoding="utf-8")

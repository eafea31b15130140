import pytest

from fincore import DraftCheck


@pytest.fixture
def check(tmp_path):
    """Check lines of text, with | between the cells, as a thesis about Klínec or another firm."""

    def run(*lines, source="klinec", **options):
        text = "\n".join(lines)
        text = text if text.startswith("Tabulka") else f"Tabulka 1: Ukazatele\n{text}"
        draft = tmp_path / "draft.txt"
        draft.write_text(text.replace("|", "\t"), encoding="utf-8")
        return DraftCheck(draft, source, **options)

    return run
